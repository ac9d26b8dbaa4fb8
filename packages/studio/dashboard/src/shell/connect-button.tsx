import { Plug } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../ui/button.js';
import { ConnectDialog } from './connect-dialog.js';

export function ConnectButton({ small }: { small?: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button small={small} icon={Plug} onClick={() => setOpen(true)}>
        Connect a database
      </Button>
      {isOpen && <ConnectDialog onClose={() => setOpen(false)} />}
    </>
  );
}
