import { is } from 'valibot';
import { expect, it } from 'vitest';
import { FROM_RUN_PAGE, FROM_STRUCTURE_PAGE } from '../../../core/protocol/view-messages';

it.each([
  undefined,
  'stop',
  { type: 'constructor' },
  { type: 'reveal', row: { toString: 1 } },
  { type: 'compare', methods: ['auto', 'rm'], timeLimit: 1 },
  { type: 'compare', methods: ['auto'], timeLimit: -1 },
  { type: 'suggestion', suggestion: 'workbench.action.quit' },
  { type: 'chart', png: btoa('#!/bin/sh') },
  { type: 'open-part', part: 1.5 },
])('no page is heard when it says %j', (message) => {
  expect([is(FROM_RUN_PAGE, message), is(FROM_STRUCTURE_PAGE, message)]).toEqual([false, false]);
});

it('a page is heard when it asks for what it may', () => {
  expect(is(FROM_RUN_PAGE, { type: 'compare', methods: ['auto'], timeLimit: 1 })).toBe(true);
});
