import { expect, it } from 'vitest';
import { pacedUpdates } from '../../client/extension/runs/paced-updates';
import { PageFeed } from '../../client/extension/runs/page-feed';
import { Run, type RunUpdate } from '../../client/extension/runs/run';
import type { ToRunPage } from '../../core/protocol/view-messages';
import { sampleRun } from '../support/solve-here';

const events = await sampleRun();

function feedOf(...runs: Run[]) {
  const posted: ToRunPage[] = [];
  const feed = new PageFeed((message) => posted.push(message));
  feed.follow(runs);
  return { feed, posted, types: () => posted.map(({ type }) => type) };
}

it('lets no queue build up before a page that is slow, and sends the values after the end is drawn', () => {
  const run = Object.assign(new Run('a', undefined), { isLive: true });
  const { feed, posted, types } = feedOf(run);
  for (const event of events) {
    run.add([event]);
    run.isLive = event.type !== 'finished';
    feed.update(run);
  }
  expect(types()).toEqual(['events', 'events']);
  expect(
    posted.flatMap((message) =>
      'events' in message ? message.events.map(({ type }) => type) : [],
    ),
  ).toEqual(events.map(({ type }) => type));
  feed.drawn();
  feed.drawn();
  expect(types()).toEqual(['events', 'events', 'solution']);
});

it('sends a run again only when an overlay becomes the one that is shown', () => {
  const [first, second] = ['a', 'b'].map((id) => new Run(id, undefined, events));
  const { feed, posted } = feedOf(first);
  feed.follow([first, second]);
  feed.follow([second, first]);
  expect(posted.map((message) => 'id' in message && message.id)).toEqual(['a', 'b', 'b']);
});

it('joins the iterations for a window that is busy, loses none, and never holds back the end', async () => {
  const run = new Run('a', undefined);
  const iteration = events.find(({ type }) => type === 'iteration')!;
  const sizes: number[] = [];
  let answer = () => {};
  const update = pacedUpdates<RunUpdate>(
    (shown) => sizes.push(shown.events.length),
    () => new Promise<void>((resolve) => (answer = resolve)),
  );
  for (let count = 0; count < 5; count++) update({ run, events: [iteration] });
  expect(sizes).toEqual([1]);
  answer();
  await Promise.resolve();
  update({ run, events: [iteration] });
  update({ run, events: events.slice(-1) });
  expect(sizes).toEqual([1, 4, 2]);
});
