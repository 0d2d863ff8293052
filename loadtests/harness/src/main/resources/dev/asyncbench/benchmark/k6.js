// An open loop for the benchmark to compare asyncbench's generator with.
import exec from 'k6/execution';
import http from 'k6/http';
import { Trend } from 'k6/metrics';

const rate = Number(__ENV.RATE);
const warmUpMillis = 1000 * Number(__ENV.WARM_UP);
const measured = new Trend('measured');

export const options = {
  summaryTrendStats: ['med', 'p(99)'],
  scenarios: {
    open: {
      executor: 'constant-arrival-rate',
      rate,
      duration: `${__ENV.SECONDS}s`,
      // Twice as many as 100 ms calls keep busy.
      preAllocatedVUs: rate / 5,
    },
  },
};

export default function () {
  const reply = http.get(__ENV.URL);
  if (reply.status === 200 && exec.instance.currentTestRunDuration > warmUpMillis) {
    measured.add(reply.timings.duration);
  }
}

export function handleSummary(summary) {
  return { [__ENV.SUMMARY]: JSON.stringify(summary.metrics.measured.values) };
}
