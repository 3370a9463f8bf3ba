package org.truebus.replay.internal;

import java.net.URI;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.ProblemLog;
import org.truebus.replay.internal.outlet.Protocol;
import picocli.CommandLine.Option;

/** The options that say where each source is served. */
final class FeedOptions {
  @Option(
      names = "--protocol",
      order = 20,
      paramLabel = "NAME",
      description =
          "iec104 (the default), c37118 or mqtt. A source that is named after a protocol uses that one.")
  Optional<String> protocol = Optional.empty();

  @Option(
      names = "--port",
      order = 21,
      paramLabel = "N",
      description =
          "The port of the first source; the others follow it. 0 takes free ones. By default, the protocol's own.")
  Optional<Integer> port = Optional.empty();

  @Option(
      names = "--source",
      order = 22,
      paramLabel = "NAME=URI",
      description =
          "Play the points NAME:POINT at this URI, as 'serve' would be given it. Only the sources so named are played.")
  Map<String, URI> sources = new LinkedHashMap<>();

  /** The protocol of the addresses that are made up. */
  Protocol protocol() {
    return Protocols.named(protocol.orElse("iec104"));
  }

  /**
   * The URI of each source that is to be played.
   *
   * @param names those that the addresses use
   * @param anyPort whether a free port will do, unless one was given
   */
  Map<String, URI> uris(Set<String> names, boolean anyPort) {
    if (sources.isEmpty()) {
      return usualUris(names, port.or(() -> anyPort ? Optional.of(0) : Optional.empty()));
    }
    if (port.isPresent()) {
      throw new RefusalException("with --source, the port is that of the URI; leave out --port");
    }
    sources.forEach(
        (name, uri) -> {
          if (!names.contains(name)) {
            throw new RefusalException(
                "no meter has an address '%s:POINT'; the addresses name %s"
                    .formatted(name, ProblemLog.some(names)));
          }
          if (uri.getScheme() == null) {
            throw new RefusalException(
                "source '" + name + "' needs a URI such as SCHEME://HOST:PORT");
          }
        });
    return sources;
  }

  private Map<String, URI> usualUris(Set<String> names, Optional<Integer> first) {
    Map<String, URI> uris = new LinkedHashMap<>();
    Set<Integer> taken = new HashSet<>();
    for (String name : names) {
      Protocol its = Protocols.find(name.replaceFirst("-\\d+$", "")).orElseGet(this::protocol);
      int number = (int) Ranges.within("--port", first.orElse(its.defaultPort()), 0, 0xffff);
      while (number != 0 && !taken.add(number)) {
        number++;
      }
      uris.put(name, URI.create(its.scheme() + "://127.0.0.1:" + number));
    }
    return uris;
  }
}
