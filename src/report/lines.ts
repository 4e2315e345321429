import { formatNumber } from './report.js';

export type Line = [label: string, text: string];
export type Lines = (Line | false | undefined | null)[];

export const figure = (x: number): string => formatNumber(x, { digits: 6 });
export const figures = (values: number[]): string => values.map((x) => formatNumber(x)).join(', ');
export const yesNo = (holds: boolean | undefined): string => (holds ? 'yes' : 'no');
