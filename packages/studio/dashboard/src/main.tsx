import './styles/tokens.css';
import './styles/base.css';
import './styles/layout.css';
import './styles/table.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { followDisk } from './api/follow-disk.js';
import { queryClient } from './api/query-client.js';
import { takeTokenFromLink } from './api/token.js';
import { App } from './shell/app.js';
import { followTheme } from './shell/theme.js';

takeTokenFromLink();
followTheme();
void followDisk();

createRoot(document.getElementById('root') ?? document.body).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
);
