import { useTool } from '../api/use-tool.js';

/** What each rule finds, in one sentence. Until that has loaded, its code. */
export function useRuleTitle(): (code: string) => string {
  const { data } = useTool('explain', {}, { sources: [] });
  const rules = data && 'rules' in data ? data.rules : [];
  return (code) => {
    const [sentence] = rules.find((rule) => rule.code === code)?.summary.split(/\.(?:\s|$)/) ?? [];
    return sentence?.replaceAll('`', '') || code;
  };
}
