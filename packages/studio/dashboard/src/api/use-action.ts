import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { catchUp } from './follow-disk.js';
import type { Source } from './query-client.js';
import { runTool } from './run-tool.js';
import type { ToolId, ToolInput, ToolOutput } from './tools.js';

interface LogLine {
  type: 'note' | 'warn';
  message: string;
}

export interface RunState {
  isPending: boolean;
  progress?: string;
  log: readonly LogLine[];
}

export type Action<Id extends ToolId> = UseMutationResult<ToolOutput<Id>, Error, ToolInput<Id>> & RunState;

interface Options<Id extends ToolId> {
  /** What it changes that leaves no trace in the project's files. */
  changes?: readonly Source[];
  onDone?(output: ToolOutput<Id>): void;
}

/** A tool that runs when the user asks, with what it has said so far. */
export function useAction<Id extends ToolId>(id: Id, { changes, onDone }: Options<Id> = {}): Action<Id> {
  const [progress, setProgress] = useState<string>();
  const [log, setLog] = useState<readonly LogLine[]>([]);
  const mutation = useMutation({
    mutationFn(input: ToolInput<Id>) {
      setProgress(undefined);
      setLog([]);
      return runTool(id, input, {
        onEvent(event) {
          if (event.type === 'output') return;
          const { type, message } = event;
          if (type === 'progress') setProgress(message);
          else setLog((lines) => [...lines, { type, message }]);
        },
      });
    },
    onSuccess: (output) => onDone?.(output),
    onSettled: () => catchUp(changes),
  });
  return { ...mutation, progress, log };
}
