import type { SchemaSnapshotData } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { useResource, useSchema } from '../../api/queries.js';
import { plural } from '../../lib/format.js';
import { Loaded } from '../../ui/loaded.js';
import { Notice } from '../../ui/notice.js';
import { Facts, Panel } from '../../ui/panel.js';
import { SourceLink } from '../../ui/source-link.js';

const SHOWN_FAILURES = 3;

export function ReviewCheckpoint(): ReactNode {
  const snapshot = useResource<SchemaSnapshotData | null>('/artifacts/studio.schema.snapshot', ['intent']);
  const schema = useSchema();
  const failures = snapshot.data?.replay?.failures ?? [];
  return (
    <>
      <Notice tone="accent" title="Is this the right database and history?">
        Resume to compare them. If either is wrong, correct it and restart.
      </Notice>
      {failures.length > 0 && (
        <Notice tone="warn" title={`The history does not replay cleanly: ${plural(failures.length, 'failure')}`}>
          {failures.slice(0, SHOWN_FAILURES).map(({ file, line, message }) => (
            <div key={`${file}:${line}`}>
              {message}
              <SourceLink file={file} line={line} />
            </div>
          ))}
        </Notice>
      )}
      <div className="columns">
        <Panel title="From the database">
          <Loaded query={snapshot}>
            {(data) =>
              data && (
                <div className="padded">
                  <Facts
                    facts={[
                      ['Database', data.target],
                      ['Tables', data.entities.length],
                      ['Policies', data.policies.length],
                      ['Functions', data.functions.length],
                      ['Views', data.views.length],
                      ['Triggers', data.triggers.length],
                      ['Version', /PostgreSQL \S+/.exec(data.pgVersion)?.[0] ?? data.pgVersion],
                    ]}
                  />
                </div>
              )
            }
          </Loaded>
        </Panel>
        <Panel title="From the migrations">
          <Loaded query={schema}>
            {(ast) => (
              <div className="padded">
                <Facts
                  facts={[
                    ['Folder', `${ast.migrationsDir} (${plural(ast.files.length, 'file')})`],
                    ['Tables', ast.allEntities.length],
                    ['Policies', ast.allPolicies.length],
                    ['Functions', ast.allFunctions.length],
                    ['Views', ast.allViews.length],
                    ['Triggers', ast.allTriggers.length],
                    ['Not followed', plural(ast.opaqueBlocks.length, 'statement')],
                  ]}
                />
              </div>
            )}
          </Loaded>
        </Panel>
      </div>
    </>
  );
}
