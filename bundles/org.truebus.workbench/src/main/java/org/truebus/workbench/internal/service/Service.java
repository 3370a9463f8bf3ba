package org.truebus.workbench.internal.service;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugins;
import org.truebus.io.GridMapping;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.io.NetworkReader;
import org.truebus.model.Network;
import org.truebus.workbench.internal.service.Scans.Stored;

/** The HTTP API of a running {@code truebus serve}. Every call waits for the network. */
public final class Service {
  private static final String API = "/api/v1/";
  private static final String ALL_TABLES = "?tables=buses,branches,meters,equipment";

  /** A service that is alive is never silent for more than two seconds. */
  private static final Duration SILENCE = Duration.ofSeconds(10);

  /** A large network or a stored scan takes it longer. */
  private static final Duration WORK = Duration.ofSeconds(60);

  private final Endpoint endpoint;
  private final Health greeting;
  private final MeterTable table;
  private final ResultReader reader;

  /** A service, and a copy of its network that is the caller's to keep. */
  public record Served(Service service, Network network) {}

  private Service(Endpoint endpoint, Health greeting, MeterTable table) {
    this.endpoint = endpoint;
    this.greeting = greeting;
    this.table = table;
    reader = new ResultReader(table);
  }

  /** Finds out what a service runs. */
  public static Served contact(Endpoint endpoint) throws IOException {
    Health health = health(endpoint);
    byte[] file = endpoint.get(API + "network", WORK).orElseThrow(Service::foreign);
    NetworkReader format = (NetworkReader) Plugins.installed().format("truebus").create();
    Network network;
    try {
      network = format.read(Input.of("network", file, Settings.DEFAULTS, warning -> {}));
    } catch (InputException e) {
      throw new IOException("its network cannot be read: " + e.getMessage(), e);
    }
    MeterTable table = MeterMapping.toTable(network, GridMapping.toGrid(network));
    return new Served(new Service(endpoint, health, table), network);
  }

  private static IOException foreign() {
    return new IOException("it is not a TrueBus service");
  }

  private static Health health(Endpoint endpoint) throws IOException {
    return Fields.read(
        endpoint.get(API + "health", SILENCE).orElseThrow(Service::foreign), Health::of);
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /** Its health when it was contacted. */
  Health greeting() {
    return greeting;
  }

  /** Its health, provided that it still runs the same network. */
  Health health() throws IOException {
    Health health = health(endpoint);
    if (!health.network().equals(greeting.network())) {
      throw new IOException("it now runs another network, which a new connection will open");
    }
    return health;
  }

  /** The rows of one result. */
  public long rows() {
    return table.rows().size() + table.grid().busCount() + table.grid().branchCount();
  }

  /** Whether a network has the served one's data, and all its meters in their places. */
  public boolean runs(MeterTable other) {
    Grid grid = other.grid();
    Grid renamed =
        new Grid(
            table.grid().name(),
            grid.baseMva(),
            grid.buses(),
            grid.branches(),
            grid.loads(),
            grid.shunts(),
            grid.generators(),
            grid.outOfService());
    return renamed.equals(table.grid()) && places(other).containsAll(places(table));
  }

  private static Set<List<Object>> places(MeterTable meters) {
    return meters.rows().stream()
        .map(
            row ->
                List.<Object>of(
                    row.id(), row.type(), row.bus(), row.branch(), row.unit(), row.equipment()))
        .collect(Collectors.toSet());
  }

  /** Hands on the newest result and then each new one, for as long as they are wanted. */
  void listen(Consumer<Stored> listener, Runnable heartbeat, BooleanSupplier wanted)
      throws IOException {
    try (InputStream in =
        endpoint.open(API + "events" + ALL_TABLES, SILENCE).orElseThrow(Service::foreign)) {
      Events events = new Events(in, Input.sizeLimit());
      while (wanted.getAsBoolean()) {
        Events.Event event = events.next();
        if (event.data().length == 0 || !event.name().isEmpty()) {
          heartbeat.run();
        } else if (event.id().matches("\\d{1,18}")) {
          listener.accept(new Stored(Long.parseLong(event.id()), reader.read(event.data())));
        } else {
          throw new IOException("its results have no ids");
        }
      }
    }
  }

  /** A stored scan; empty if it is no longer kept. */
  public Optional<Stored> scan(long id) throws IOException {
    Optional<byte[]> json = endpoint.get(API + "scans/" + id + ALL_TABLES, WORK);
    return json.isEmpty() ? Optional.empty() : Optional.of(new Stored(id, reader.read(json.get())));
  }

  /** The stored scan just before or after an id. */
  public Optional<Stored> beside(long id, boolean later) throws IOException {
    return first((later ? "after=" : "before=") + id);
  }

  /** The first stored scan at or after a time. */
  public Optional<Stored> from(Instant time) throws IOException {
    return first("from=" + time);
  }

  private Optional<Stored> first(String query) throws IOException {
    byte[] page = endpoint.get(API + "scans?limit=1&" + query, WORK).orElseThrow(Service::foreign);
    List<Long> ids = Fields.read(page, all -> all.rows("scans", row -> (long) row.number("id")));
    return ids.isEmpty() ? Optional.empty() : scan(ids.get(0));
  }
}
