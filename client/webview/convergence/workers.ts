import { percent } from '../../../core/run/diagnosis';
import type { RunSummary } from '../../../core/run/summary';
import {
  describeCluster,
  describeClusterWork,
  describeWorker,
} from '../../../core/run/cluster-lines';
import { element, icon } from '../shared/dom';

/** The cluster's workers in one line, which opens to the load of each. */
export class Workers {
  private readonly heading = element('span');
  private readonly list = element('ul');
  readonly root = element(
    'details',
    'workers',
    element('summary', '', icon('server'), this.heading),
    this.list,
  );
  private shown: RunSummary['cluster'];

  show({ cluster }: RunSummary, isRunning: boolean): void {
    this.root.hidden = cluster === undefined;
    if (cluster === undefined) return;
    this.heading.textContent = `Cluster: ${isRunning ? describeCluster(cluster) : describeClusterWork(cluster)}`;
    if (cluster === this.shown) return;
    this.shown = cluster;
    this.list.replaceChildren(
      ...cluster.present.map((worker) => {
        const load = element('meter');
        load.value = worker.load;
        load.setAttribute('aria-label', `${percent(worker.load)} busy`);
        return element('li', '', load, describeWorker(worker));
      }),
    );
  }
}
