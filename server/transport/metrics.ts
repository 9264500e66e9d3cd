import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { isOver, summarySchema } from "../../shared/protocol/views.js";
import type { Auctioneer } from "../auction/auctioneer.js";

/** What only the whole server knows. */
export interface Vitals {
  /** Why it should be sent no work, if so. */
  unready(): "storage-failed" | "stopping" | undefined;
  connections(): number;
  servers(): number;
}

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

let ofProcess: Registry | undefined;

/** These watch the process for the rest of its life, so servers in one process share them. */
function processMetrics(): Registry {
  if (!ofProcess) {
    ofProcess = new Registry();
    collectDefaultMetrics({ register: ofProcess });
  }
  return ofProcess;
}

/** One server's figures for Prometheus. No label holds an id, a name or an address. */
export class Metrics {
  readonly contentType = Registry.PROMETHEUS_CONTENT_TYPE;
  private readonly registry = Registry.merge([processMetrics()]);
  private readonly requests = this.histogram("request_seconds", "Time to answer an API request", [
    "method",
    "route",
    "status",
  ]);

  constructor(auctioneer: Auctioneer, vitals: Vitals) {
    this.gauge("ready", "1 if the server can take work", (gauge) => gauge.set(Number(!vitals.unready())));
    this.gauge("servers", "Servers on the database, as this one last saw", (gauge) => gauge.set(vitals.servers()));
    this.gauge("connections", "Open connections to the port", (gauge) => gauge.set(vitals.connections()));
    this.gauge("bidders", "Connected seats of the unfinished auctions that this server owns", (gauge) =>
      gauge.set(auctioneer.unfinished.reduce((count, { audience }) => count + audience.bidderCount, 0)),
    );
    this.gauge("faulted_auctions", "Auctions on hold for a fault", (gauge) =>
      gauge.set(auctioneer.unfinished.filter(({ faulted }) => faulted).length),
    );
    const byPhase = (gauge: Gauge): void => {
      for (const phase of summarySchema.shape.phase.options.filter((each) => !isOver(each)))
        gauge.set({ phase }, auctioneer.unfinished.filter(({ state }) => state.phase === phase).length);
    };
    this.gauge("auctions", "Unfinished auctions that this server owns", byPhase, ["phase"]);

    const saves = this.histogram("save_seconds", "Time until an entry of a journal is on disk");
    const failures = this.counter("save_failures", "Entries that could not be saved");
    const ended = this.counter("auctions_ended", "Auctions that ended on this server", ["phase"]);
    const resumed = this.counter("auctions_resumed", "Auctions taken up after a restart, or from another server");
    const passedOn = this.counter("passed_on", "Requests and sockets passed on to another server", ["kind"]);
    const leases = this.counter("leases_lost", "Times that this server lost its database or its lease");
    auctioneer.services.activity
      .on("saved", (seconds) => saves.observe(seconds))
      .on("save-failed", () => failures.inc())
      .on("phase", (phase) => isOver(phase) && ended.inc({ phase }))
      .on("resumed", () => resumed.inc())
      .on("passed-on", (kind) => passedOn.inc({ kind }))
      .on("lease-lost", () => leases.inc());
  }

  noteRequest(labels: { method: string; route: string; status: number }, seconds: number): void {
    this.requests.observe(labels, seconds);
  }

  text(): Promise<string> {
    return this.registry.metrics();
  }

  private gauge(name: string, help: string, read: (gauge: Gauge) => void, labelNames: string[] = []): void {
    const collect = (): void => read(gauge);
    const gauge: Gauge = new Gauge({ name: `lotwise_${name}`, help, labelNames, collect, registers: [this.registry] });
  }

  private counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name: `lotwise_${name}_total`, help, labelNames, registers: [this.registry] });
  }

  private histogram(name: string, help: string, labelNames: string[] = []): Histogram {
    return new Histogram({ name: `lotwise_${name}`, help, labelNames, buckets: SECONDS, registers: [this.registry] });
  }
}
