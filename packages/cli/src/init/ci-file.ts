import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import {
  git,
  isFolder,
  type Project,
  projectPath,
  readTextIfPresent,
  repositoryRoot,
  shellQuote,
  writeFileAtomic,
} from '@sbtools/sdk';

export type CiProvider = 'github' | 'gitlab';

export interface WrittenCiFile {
  path: string;
  /** False when a file of that name was there, and was left alone. */
  written: boolean;
  /** What the user must still do for the job to run. */
  todo: string[];
}

/** Shell commands that put sbt on the job's machine, and how it is called from then on. */
interface Installation {
  install: string;
  sbt: string;
}

const PACKAGE_VARIABLE = 'SBT_PACKAGE';
const GITLAB_FILE = '.gitlab-ci.yml';

const INSTALLERS: [lockfile: string, command: string][] = [
  ['pnpm-lock.yaml', 'corepack enable && pnpm install --frozen-lockfile'],
  ['yarn.lock', 'corepack enable && yarn install'],
  ['bun.lock', 'npx --yes bun install --frozen-lockfile'],
  ['bun.lockb', 'npx --yes bun install --frozen-lockfile'],
  ['package-lock.json', 'npm ci'],
];

export function guessCiProvider({ projectRoot }: Project): CiProvider | undefined {
  const top = repositoryRoot(projectRoot);
  const remotes = git(top, 'remote', '--verbose') ?? '';
  if (existsSync(join(top, GITLAB_FILE)) || /gitlab/i.test(remotes)) return 'gitlab';
  return existsSync(join(top, '.github')) || /github/i.test(remotes) ? 'github' : undefined;
}

/** The CI file that runs the check, from the top of the repository. */
export function findCiFile({ projectRoot }: Project): string | undefined {
  const top = repositoryRoot(projectRoot);
  const folder = projectPath(top, realpathSync(projectRoot));
  const filesIn = (dir: string): string[] =>
    (isFolder(join(top, dir)) ? readdirSync(join(top, dir)) : []).map((name) => `${dir}/${name}`);
  return [...filesIn('.github/workflows'), GITLAB_FILE, ...filesIn('.gitlab')].find((path) => {
    const text = /\.ya?ml$/.test(path) ? (readTextIfPresent(join(top, path)) ?? '') : '';
    return /\bsbt'? (check|studio-release-check)\b/.test(text) && (folder === '.' || text.includes(folder));
  });
}

/** Undefined when no package.json of the project lists sbt. */
function localInstallation(top: string, folder: string): Installation | undefined {
  const listsSbt = (dir: string): boolean =>
    /"sbtools"\s*:/.test(readTextIfPresent(join(top, dir, 'package.json')) ?? '');
  const owner = [folder, '.'].find(listsSbt);
  if (owner === undefined) return undefined;
  const [dir, command] = [owner, '.'].flatMap((each) =>
    INSTALLERS.filter(([lockfile]) => existsSync(join(top, each, lockfile))).map(([, line]) => [each, line]),
  )[0] ?? [owner, 'npm install'];
  return {
    install: dir === '.' ? `${command}` : `(cd ${shellQuote(`${dir}`)} && ${command})`,
    // Not npx, which would look the name up in the registry, where it is someone else's.
    sbt: shellQuote(`${owner}/node_modules/.bin/sbt`),
  };
}

export function writeCiFile(project: Project, provider: CiProvider): WrittenCiFile {
  const top = repositoryRoot(project.projectRoot);
  const folder = projectPath(top, realpathSync(project.projectRoot));
  const local = localInstallation(top, folder);
  const { install, sbt } = local ?? {
    install: `npm install --global "\${${PACKAGE_VARIABLE}:?is not set}"`,
    sbt: 'sbt',
  };
  const run = (command: string): string => `${sbt} ${command}${folder === '.' ? '' : ` --cwd ${shellQuote(folder)}`}`;
  const name = folder === '.' ? 'sbt' : `sbt-${folder.replace(/\W+/g, '-')}`;

  const isIncluded = provider === 'gitlab' && existsSync(join(top, GITLAB_FILE));
  const gitlabPath = isIncluded ? `.gitlab/${name}.yml` : GITLAB_FILE;
  const path = provider === 'github' ? `.github/workflows/${name}.yml` : gitlabPath;
  const written = !existsSync(join(top, path));
  const job = { name, install, run, usesVariable: !local };
  if (written) writeFileAtomic(join(top, path), provider === 'github' ? githubWorkflow(job) : gitlabJob(job));
  const todo = [
    ...(local ? [] : [`Set the CI variable ${PACKAGE_VARIABLE} to the git URL or tarball that you install sbt from.`]),
    ...(isIncluded ? [`Add "- local: ${path}" under "include:" in ${GITLAB_FILE}.`] : []),
  ];
  return { path: projectPath(project.cwd, join(top, path)), written, todo: written ? todo : [] };
}

interface Job {
  name: string;
  install: string;
  run(command: string): string;
  usesVariable: boolean;
}

/** A command as a YAML scalar. JSON's strings are YAML's too. */
const scalar = (command: string): string => (/^['"]|: | #/.test(command) ? JSON.stringify(command) : command);

function githubWorkflow({ name, install, run, usesVariable }: Job): string {
  const since = '--since "origin/$GITHUB_BASE_REF"';
  const variable = `\n        env:\n          ${PACKAGE_VARIABLE}: \${{ vars.${PACKAGE_VARIABLE} }}`;
  return `name: ${name}
on: pull_request

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # --since needs the commit that the branch started from
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: ${scalar(install)}${usesVariable ? variable : ''}
      - name: Check the migrations that this branch adds
        run: ${scalar(`${run('check')} ${since} --format github`)}
      - name: Summarize who gains and loses access
        if: \${{ !cancelled() }}
        run: ${scalar(`${run('access')} ${since} --format markdown >> "$GITHUB_STEP_SUMMARY"`)}
`;
}

const gitlabJob = ({ name, install, run }: Job): string => `${name}:
  image: node:22
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0 # --since needs the commit that the branch started from
  script:
    - ${scalar(install)}
    - git fetch origin "$CI_MERGE_REQUEST_TARGET_BRANCH_NAME"
    - ${scalar(`${run('check')} --since FETCH_HEAD --format gitlab > sbt-report.json || true`)}
    - ${scalar(`${run('check')} --since FETCH_HEAD`)}
  artifacts:
    when: always
    reports:
      codequality: sbt-report.json
`;
