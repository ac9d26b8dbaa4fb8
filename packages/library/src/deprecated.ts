// sbt's own helpers, which the first release exported. They keep working, but are not documented and gain nothing new.
import { join } from 'node:path';
import * as sdk from '@sbtools/sdk';

/** @deprecated */
export const BASELINE_FILE: typeof sdk.BASELINE_FILE = sdk.BASELINE_FILE;
/** @deprecated */
export const BUILD_ID: typeof sdk.BUILD_ID = sdk.BUILD_ID;
/** @deprecated */
export const CONFIG_FILE: typeof sdk.CONFIG_FILE = sdk.CONFIG_FILE;
/** @deprecated */
export const MAX_FILE_BYTES: typeof sdk.MAX_FILE_BYTES = sdk.MAX_FILE_BYTES;
/** @deprecated */
export const PACKAGE_ROOT: typeof sdk.PACKAGE_ROOT = sdk.PACKAGE_ROOT;
/** @deprecated */
export const SCOPE_FILE: typeof sdk.SCOPE_FILE = sdk.SCOPE_FILE;
/** @deprecated */
export const STATE_FOLDER: typeof sdk.STATE_FOLDER = sdk.STATE_FOLDER;
/** @deprecated */
export const branchPoint: typeof sdk.branchPoint = sdk.branchPoint;
/** @deprecated */
export const codeOf: typeof sdk.codeOf = sdk.codeOf;
/** @deprecated */
export const didYouMean: typeof sdk.didYouMean = sdk.didYouMean;
/** @deprecated */
export const excludedIds: typeof sdk.excludedIds = sdk.excludedIds;
/** @deprecated */
export const findSecrets: typeof sdk.findSecrets = sdk.findSecrets;
/** @deprecated */
export const flagName: typeof sdk.flagName = sdk.flagName;
/** @deprecated */
export const formatLocation: typeof sdk.formatLocation = sdk.formatLocation;
/** @deprecated */
export const git: typeof sdk.git = sdk.git;
/** @deprecated */
export const gitBytes: typeof sdk.gitBytes = sdk.gitBytes;
/** @deprecated */
export const grouped: typeof sdk.grouped = sdk.grouped;
/** @deprecated */
export const hashFiles: typeof sdk.hashFiles = sdk.hashFiles;
/** @deprecated */
export const ignoreDerivedFiles: typeof sdk.ignoreDerivedFiles = sdk.ignoreDerivedFiles;
/** @deprecated */
export const inputFields: typeof sdk.inputFields = sdk.inputFields;
/** @deprecated */
export const isBuiltInArtifact: typeof sdk.isBuiltInArtifact = sdk.isBuiltInArtifact;
/** @deprecated */
export const isFolder: typeof sdk.isFolder = sdk.isFolder;
/** @deprecated */
export const listed: typeof sdk.listed = sdk.listed;
/** @deprecated */
export const markdownCode: typeof sdk.markdownCode = sdk.markdownCode;
/** @deprecated */
export const markdownFence: typeof sdk.markdownFence = sdk.markdownFence;
/** @deprecated */
export const markdownText: typeof sdk.markdownText = sdk.markdownText;
/** @deprecated */
export const maskSecrets: typeof sdk.maskSecrets = sdk.maskSecrets;
/** @deprecated */
export const messageOf: typeof sdk.messageOf = sdk.messageOf;
/** @deprecated */
export const parseToolInput: typeof sdk.parseToolInput = sdk.parseToolInput;
/** @deprecated */
export const plural: typeof sdk.plural = sdk.plural;
/** @deprecated */
export const projectPath: typeof sdk.projectPath = sdk.projectPath;
/** @deprecated */
export const readFileIfPresent: typeof sdk.readFileIfPresent = sdk.readFileIfPresent;
/** @deprecated */
export const readScope: typeof sdk.readScope = sdk.readScope;
/** @deprecated */
export const readSettingsFile: typeof sdk.readSettingsFile = sdk.readSettingsFile;
/** @deprecated */
export const readSourceFile: typeof sdk.readSourceFile = sdk.readSourceFile;
/** @deprecated */
export const readTextIfPresent: typeof sdk.readTextIfPresent = sdk.readTextIfPresent;
/** @deprecated */
export const repositoryRoot: typeof sdk.repositoryRoot = sdk.repositoryRoot;
/** @deprecated */
export const resolveCommit: typeof sdk.resolveCommit = sdk.resolveCommit;
/** @deprecated */
export const ruleCodes: typeof sdk.ruleCodes = sdk.ruleCodes;
/** @deprecated */
export const rulePage: typeof sdk.rulePage = sdk.rulePage;
/** @deprecated */
export const scopeSchema: typeof sdk.scopeSchema = sdk.scopeSchema;
/** @deprecated */
export const severityRank: typeof sdk.severityRank = sdk.severityRank;
/** @deprecated */
export const shellQuote: typeof sdk.shellQuote = sdk.shellQuote;
/** @deprecated */
export const toSbtError: typeof sdk.toSbtError = sdk.toSbtError;
/** @deprecated */
export const withRevision: typeof sdk.withRevision = sdk.withRevision;
/** @deprecated */
export const writeFileAtomic: typeof sdk.writeFileAtomic = sdk.writeFileAtomic;
/** @deprecated */
export const writeScope: typeof sdk.writeScope = sdk.writeScope;
/** @deprecated */
export const writeSettingsFile: typeof sdk.writeSettingsFile = sdk.writeSettingsFile;

/** @deprecated */
export const borrowFileIfPresent: typeof sdk.readFileIfPresent = sdk.readFileIfPresent;

/** @deprecated */
export const readStartIfPresent = (path: string, length: number): Buffer | undefined =>
  sdk.readFileIfPresent(path)?.subarray(0, length);

/** @deprecated */
export const openCache = <Value>({ cacheDir }: { cacheDir?: string }, name: string): sdk.ContentCache<Value> =>
  sdk.contentCache(cacheDir === undefined ? sdk.noStore : sdk.folderStore(cacheDir), join('plugins', name));

type OnRead = (file: sdk.SourceFile) => void;

/** @deprecated */
export function readSqlFolder(projectRoot: string, dir: string, onRead?: OnRead): sdk.SourceFile[] {
  const files = sdk.readSqlFolder(projectRoot, dir);
  for (const file of files) onRead?.(file);
  return files;
}

/** @deprecated */
export function readSources(projectRoot: string, migrationsDir: string, onRead?: OnRead): sdk.MigrationSources {
  const sources = sdk.readSources(projectRoot, migrationsDir);
  for (const file of sources.files) onRead?.(file);
  return sources;
}
