import type { Status } from './page/graph-data.js';

/** For the formats that another program draws. page/graph.css has the same colours. */
export const PALETTE: Record<Status, { fill: string; stroke: string }> = {
  valid: { fill: '#eef4ff', stroke: '#4a72c4' },
  invalid: { fill: '#fdeceb', stroke: '#d1342c' },
  unknown: { fill: '#fff7e3', stroke: '#b98413' },
  idle: { fill: '#f4f5f7', stroke: '#8a93a3' },
};

export const INK = '#1c2433';
