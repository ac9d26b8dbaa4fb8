import { lazy, type ReactNode, Suspense, useState } from 'react';
import { useTool } from '../api/use-tool.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { Loaded } from '../ui/loaded.js';
import { Loading } from '../ui/loading.js';
import { useRuleTitle } from './rule-titles.js';

const RulePage = lazy(async () => ({ default: (await import('./rule-page.js')).RulePage }));

/** Opens a rule's page. Without `label`, what the rule finds is the button. */
export function RuleButton({ code, label }: { code: string; label?: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const titleOf = useRuleTitle();
  return (
    <>
      {label ? (
        <Button small onClick={() => setOpen(true)}>
          {label}
        </Button>
      ) : (
        <button type="button" className="rule-title" title={`Explain ${code}`} onClick={() => setOpen(true)}>
          {titleOf(code)}
        </button>
      )}
      {isOpen && <RuleDialog code={code} onClose={() => setOpen(false)} />}
    </>
  );
}

function RuleDialog({ code, onClose }: { code: string; onClose(): void }): ReactNode {
  const page = useTool('explain', { code }, { sources: [] });
  return (
    <Dialog wide title={code} onClose={onClose}>
      <Suspense fallback={<Loading />}>
        <Loaded query={page}>{(data) => 'markdown' in data && <RulePage markdown={data.markdown} />}</Loaded>
      </Suspense>
    </Dialog>
  );
}
