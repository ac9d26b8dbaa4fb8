import '@xyflow/react/dist/base.css';
import './diagram.css';
import {
  Background,
  type FitViewOptions,
  MiniMap,
  Panel,
  ReactFlow,
  useNodesState,
  useReactFlow,
  useStore,
} from '@xyflow/react';
import { Maximize, Minus, Plus } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useMemo, useState } from 'react';
import { IconButton } from '../ui/button.js';
import type { Tone } from '../ui/tone.js';
import type { Elements } from './elements.js';
import { type Highlight, HighlightContext } from './highlight.js';
import { type KeyEdge, KeyEdgeView } from './key-edge.js';
import { type TableNode, TableView } from './nodes.js';

const NODE_TYPES = { table: TableView };
const EDGE_TYPES = { key: KeyEdgeView };
const FIT: FitViewOptions = { padding: { x: '24px', top: '24px', bottom: '48px' }, maxZoom: 1.1 };
/** A diagram opens no smaller than can be read, even if it must then be panned. */
const READABLE_ZOOM = 0.62;
const MARGIN = 24;
const FEW_NODES = 12;
const MINIMAP_COLOURS: Record<Tone, string> = {
  muted: 'var(--line-strong)',
  good: 'var(--line-strong)',
  accent: 'var(--accent-solid)',
  warn: 'var(--warn-solid)',
  bad: 'var(--bad-solid)',
};
const MANY_NODES = 400;

type Props = Pick<Highlight, 'colouring' | 'selected' | 'related'> & {
  elements: Elements;
  caption?: string;
  onSelect(tableId: string | undefined): void;
  onFocus(tableId: string): void;
};

export function Canvas({ elements, caption, colouring, selected, related, onSelect, onFocus }: Props): ReactNode {
  const [nodes, setNodes, onNodesChange] = useNodesState(elements.nodes);
  const [hovered, hover] = useState<string>();
  useEffect(() => setNodes(elements.nodes), [elements, setNodes]);
  const active = hovered ?? selected;
  // Lines share the gaps between tables, so the active ones are drawn last.
  const edges = useMemo(() => {
    const rank = ({ source, target }: KeyEdge): number => Number(source === active || target === active);
    return elements.edges.toSorted((left, right) => rank(left) - rank(right));
  }, [elements, active]);
  const highlight = useMemo(
    () => ({ colouring, selected, related, active, select: onSelect, hover }),
    [colouring, selected, related, active, onSelect],
  );
  return (
    <HighlightContext value={highlight}>
      <ReactFlow
        aria-label="Tables and foreign keys"
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={onNodesChange}
        onNodeClick={(_, node) => onSelect(node.id)}
        onNodeDoubleClick={(_, node) => onFocus(node.id)}
        onPaneClick={() => onSelect(undefined)}
        minZoom={0.05}
        panOnScroll
        zoomOnDoubleClick={false}
        onlyRenderVisibleElements={nodes.length > MANY_NODES}
        elementsSelectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        deleteKeyCode={null}
        panActivationKeyCode={null}
      >
        <Background gap={20} color="var(--line-strong)" />
        <Viewport selected={selected} />
        {nodes.length > FEW_NODES && (
          <MiniMap<TableNode>
            style={{ width: 168, height: 100 }}
            pannable
            zoomable
            ariaLabel="Overview of the diagram"
            nodeBorderRadius={6}
            nodeColor={({ id, data }) =>
              id === selected ? 'var(--accent)' : MINIMAP_COLOURS[data.model[colouring].tone]
            }
          />
        )}
        {caption && (
          <Panel position="bottom-center" className="muted small diagram-caption">
            {caption}
          </Panel>
        )}
      </ReactFlow>
    </HighlightContext>
  );
}

/** The zoom buttons. It also chooses the first view, and keeps the selected table in view as the details open beside it. */
function Viewport({ selected }: { selected: string | undefined }): ReactNode {
  const flow = useReactFlow();
  const width = useStore((state) => (state.nodes.length > 0 && state.panZoom ? state.width : 0));
  const height = useStore((state) => state.height);
  const open = useEffectEvent(() => {
    const bounds = flow.getNodesBounds(flow.getNodes());
    const fitting = Math.min((width - 2 * MARGIN) / bounds.width, (height - 3 * MARGIN) / bounds.height, 1.1);
    const zoom = Math.max(fitting, READABLE_ZOOM);
    // What does not fit starts at the top left, where the most connected tables are.
    const offset = (room: number, start: number, size: number): number =>
      Math.max(MARGIN, (room - size * zoom) / 2) - start * zoom;
    void flow.setViewport({
      x: offset(width, bounds.x, bounds.width),
      y: offset(height - MARGIN, bounds.y, bounds.height),
      zoom,
    });
  });
  const isReady = width > 0;
  useEffect(() => {
    if (isReady) open();
  }, [isReady]);
  const reveal = useEffectEvent((tableId: string, viewWidth: number) => {
    const node = flow.getNode(tableId);
    if (!node || viewWidth === 0) return;
    const { x, y, zoom } = flow.getViewport();
    const [left, top] = [node.position.x * zoom + x, node.position.y * zoom + y];
    const isInView = left >= 0 && left + (node.width ?? 0) * zoom <= viewWidth && top >= 0 && top + 24 <= height;
    if (!isInView)
      void flow.setCenter(node.position.x + (node.width ?? 0) / 2, node.position.y, { zoom, duration: 200 });
  });
  useEffect(() => {
    if (selected !== undefined) reveal(selected, width);
  }, [selected, width]);
  return (
    <Panel position="bottom-left" className="zoom-buttons">
      <IconButton small icon={Plus} label="Zoom in" onClick={() => flow.zoomIn()} />
      <IconButton small icon={Minus} label="Zoom out" onClick={() => flow.zoomOut()} />
      <IconButton small icon={Maximize} label="Fit to the window" onClick={() => flow.fitView(FIT)} />
    </Panel>
  );
}
