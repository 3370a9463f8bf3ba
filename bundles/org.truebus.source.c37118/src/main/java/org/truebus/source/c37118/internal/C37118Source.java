package org.truebus.source.c37118.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;
import org.truebus.source.c37118.internal.Transport.Tcp;
import org.truebus.source.c37118.internal.Transport.Udp;
import org.truebus.source.c37118.internal.wire.Address;
import org.truebus.source.c37118.internal.wire.Command;
import org.truebus.source.c37118.internal.wire.Mode;

/** A client of IEEE C37.118.2, in its editions of 2005 and 2011. */
public final class C37118Source implements Source {
  private static final Option<Integer> ID =
      Option.integer(
          "id",
          0,
          0,
          0xffff,
          "The stream's IDCODE, which a concentrator has of its own. By default, the lowest in"
              + " the addresses.");

  private static final Option<String> CONFIG =
      Option.choice(
          "config",
          List.of("auto", "1", "2", "3"),
          "The configuration frame to ask for. By default CFG-2, then CFG-3, then CFG-1.");

  private static final Option<Integer> LOCAL_PORT =
      Option.integer(
          "local-port",
          0,
          0,
          0xffff,
          "With transport=udp, the port to which the device sends. By default, any that is free.");

  private static final Option<Double> TIMEOUT =
      Option.number(
              "timeout", 5, 0.1, 3600, "Seconds without a frame after which the peer is down.")
          .withValueName("SECONDS");

  /** It outlives a connection, since a device that takes no commands cannot be asked again. */
  private volatile Optional<Decoder> listener = Optional.empty();

  @Override
  public List<Option<?>> options() {
    return List.of(Mode.OPTION, ID, CONFIG, LOCAL_PORT, TIMEOUT);
  }

  @Override
  public boolean isSynchronized() {
    return true;
  }

  @Override
  public Connection connect(Subscription subscription) throws IOException {
    Settings settings = subscription.settings();
    Mode mode = Mode.of(settings);
    boolean listens = mode == Mode.UDP_LISTEN;
    Decoder decoder = listens ? listener(subscription) : new Decoder(subscription, true);
    int lowest =
        subscription.points().stream().mapToInt(it -> Address.of(it).pmu()).min().orElse(1);
    int id = settings.has(ID) ? settings.get(ID) : lowest;
    Client client =
        new Client(
            open(mode, address(subscription.uri(), mode), id, settings),
            decoder,
            new Client.Plan(id, listens ? List.of() : requests(settings), settings.get(TIMEOUT)));
    try {
      client.start();
      return client;
    } catch (IOException | RuntimeException e) {
      client.close();
      throw e;
    }
  }

  private Decoder listener(Subscription subscription) {
    Decoder decoder =
        listener
            .filter(it -> it.subscription().equals(subscription))
            .orElseGet(() -> new Decoder(subscription, false));
    listener = Optional.of(decoder);
    return decoder;
  }

  private static List<Command> requests(Settings settings) {
    return switch (settings.get(CONFIG)) {
      case "1" -> List.of(Command.SEND_CFG1);
      case "2" -> List.of(Command.SEND_CFG2);
      case "3" -> List.of(Command.SEND_CFG3);
      default -> List.of(Command.SEND_CFG2, Command.SEND_CFG3, Command.SEND_CFG1);
    };
  }

  private static InetSocketAddress address(URI uri, Mode mode) throws IOException {
    if (uri.getHost() == null || uri.getPort() == 0 || uri.getPort() > 0xffff) {
      throw new RefusalException("the URI must be c37118://HOST:PORT, with a port from 1 to 65535");
    }
    InetAddress host = InetAddress.getByName(uri.getHost());
    if (host.isMulticastAddress()) {
      throw new RefusalException("multicast is not supported; have the device send to this host");
    }
    return new InetSocketAddress(host, uri.getPort() < 0 ? mode.usualPort() : uri.getPort());
  }

  private static Transport open(Mode mode, InetSocketAddress address, int id, Settings settings)
      throws IOException {
    byte[] stop = Command.STOP.to(id);
    return switch (mode) {
      case TCP -> Tcp.to(address, (int) (1000 * settings.get(TIMEOUT)));
      case UDP_LISTEN -> new Udp(Udp.bind(address), Optional.empty(), stop);
      case UDP -> {
        int port = settings.get(LOCAL_PORT);
        InetSocketAddress local =
            address.getAddress().isLoopbackAddress()
                ? new InetSocketAddress(address.getAddress(), port)
                : new InetSocketAddress(port);
        yield new Udp(Udp.bind(local), Optional.of(address), stop);
      }
    };
  }
}
