package org.truebus.service.internal.api;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.truebus.report.Part;
import org.truebus.service.internal.http.Body;
import org.truebus.service.internal.http.Call;
import org.truebus.service.internal.http.HttpError;
import org.truebus.service.internal.http.Route;
import org.truebus.service.internal.http.Server;
import org.truebus.service.internal.live.ContingencyWatch;
import org.truebus.service.internal.live.Estimation;

/** The routes, which {@code openapi.json} describes. */
public final class Api {
  /** For routes that never wait for anything but their client. */
  private static final int ANY = Integer.MAX_VALUE;

  private final Health health;
  private final Results results;
  private final Paging paging;
  private final ServedNetwork network;

  /**
   * Serves what an estimation publishes.
   *
   * @param interval the seconds between scans
   * @param tables those of a result, unless a client names others
   */
  public Api(
      Estimation estimation,
      Optional<ContingencyWatch> watch,
      ServedNetwork network,
      double interval,
      Set<Part> tables) {
    this.network = network;
    health = new Health(estimation, watch, interval, network.tag());
    results = new Results(estimation.board(), estimation.archive(), tables);
    paging = new Paging(estimation.board(), estimation.archive());
  }

  public List<Route> routes(Server server) {
    List<String> none = List.of();
    List<String> tables = List.of(Results.TABLES);
    return List.of(
        new Route("/api/v1/latest", tables, 48, results::latest),
        new Route(Paging.PATH, Paging.PARAMETERS, 16, paging::page),
        new Route("/api/v1/scans/{id}", tables, 16, results::scan),
        new Route("/api/v1/events", tables, 48, results::events),
        new Route("/api/v1/health", none, ANY, call -> call.sendJson(Body.json(health::write))),
        new Route("/api/v1/network", none, ANY, this::network),
        new Route("/api/v1/contingency", none, ANY, this::contingency),
        new Route("/api/v1/openapi.json", none, ANY, Api::description),
        new Route(
            "/metrics",
            none,
            ANY,
            call -> call.send(Exposition.CONTENT_TYPE, Body.text(Metrics.of(health, server)))));
  }

  private void network(Call call) throws IOException {
    String tag = '"' + network.tag() + '"';
    call.with("ETag", tag);
    if (call.header("If-None-Match").filter(tags -> tags.contains(tag)).isPresent()) {
      call.sendNotModified();
    } else {
      call.with("Content-Disposition", "attachment; filename=network.truebus")
          .send("application/xml", network.file());
    }
  }

  private void contingency(Call call) throws IOException {
    ContingencyWatch watch =
        health
            .watch()
            .orElseThrow(() -> HttpError.notFound("the service runs without --contingency"));
    String why = watch.trouble().problem().orElse("no analysis has finished yet");
    call.sendJson(watch.latest().orElseThrow(() -> HttpError.unavailable(why)).json());
  }

  private static void description(Call call) throws IOException {
    try (InputStream file = Api.class.getResourceAsStream("openapi.json")) {
      call.sendJson(Body.of(file::transferTo));
    }
  }
}
