import { SbtError } from '@sbtools/sdk';

export const EMBEDDED_CRASHED = 'EMBEDDED_CRASHED';

export const crashed = (): SbtError =>
  new SbtError(EMBEDDED_CRASHED, 'The embedded Postgres stopped in the middle of a statement', {
    hint: 'Functions or triggers that call themselves without end do that. Try it on a server, with --db-url or --shadow-url.',
  });
