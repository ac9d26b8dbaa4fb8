import { Columns3, Eye, Link2, ListTree, type LucideIcon, Shield, SquareFunction, Table2, Webhook } from 'lucide-react';
import type { ComponentType } from 'react';
import { ColumnForm } from './forms/column-form.js';
import { ConstraintForm } from './forms/constraint-form.js';
import { FunctionForm, RpcForm } from './forms/function-form.js';
import { IndexForm } from './forms/index-form.js';
import { PolicyForm } from './forms/policy-form.js';
import { TableForm } from './forms/table-form.js';
import { ViewForm } from './forms/view-form.js';

interface FormEntry {
  id: string;
  label: string;
  title: string;
  icon: LucideIcon;
  component: ComponentType<{ title: string }>;
}

export const FORMS: readonly [FormEntry, ...FormEntry[]] = [
  { id: 'table', label: 'Table', title: 'Create a table', icon: Table2, component: TableForm },
  { id: 'column', label: 'Column', title: 'Add a column', icon: Columns3, component: ColumnForm },
  { id: 'index', label: 'Index', title: 'Add an index', icon: ListTree, component: IndexForm },
  { id: 'constraint', label: 'Constraint', title: 'Add a constraint', icon: Link2, component: ConstraintForm },
  { id: 'policy', label: 'Policy', title: 'Add a policy', icon: Shield, component: PolicyForm },
  { id: 'function', label: 'Function', title: 'Create a function', icon: SquareFunction, component: FunctionForm },
  { id: 'rpc', label: 'RPC', title: 'Create an RPC', icon: Webhook, component: RpcForm },
  { id: 'view', label: 'View', title: 'Create a view', icon: Eye, component: ViewForm },
];
