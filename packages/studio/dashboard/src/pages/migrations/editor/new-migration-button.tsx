import { useMutation } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { catchUp } from '../../../api/follow-disk.js';
import { useMigrationFiles } from '../../../api/queries.js';
import { request } from '../../../api/request.js';
import { migrationLink } from '../../../lib/links.js';
import { Button } from '../../../ui/button.js';
import { Dialog } from '../../../ui/dialog.js';
import { TextField } from '../../../ui/fields.js';
import { ErrorNotice } from '../../../ui/notice.js';

export function NewMigrationButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={Plus} onClick={() => setOpen(true)}>
        New migration
      </Button>
      {isOpen && <NewMigrationDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function NewMigrationDialog({ onClose }: { onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [name, setName] = useState('');
  const files = useMigrationFiles();
  const create = useMutation({
    mutationFn: () => request<{ path: string }>('/migrations', { method: 'POST', body: { name } }),
    async onSuccess({ path }) {
      await catchUp();
      await files.refetch();
      navigate(migrationLink(path, 1));
      onClose();
    },
  });
  const submit = { label: 'Create', disabled: name.trim() === '', run: create.mutate };
  return (
    <Dialog title="New migration" busy={create.isPending} submit={submit} onClose={onClose}>
      <TextField
        label="Name"
        placeholder="add_invoices"
        hint="The file gets a version after the last one."
        value={name}
        onChange={setName}
      />
      <ErrorNotice error={create.error} />
    </Dialog>
  );
}
