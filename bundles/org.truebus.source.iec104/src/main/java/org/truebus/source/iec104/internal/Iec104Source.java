package org.truebus.source.iec104.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.feed.Source;
import org.truebus.io.feed.Subscription;
import org.truebus.source.iec104.internal.wire.Link;
import org.truebus.source.iec104.internal.wire.Parameters;
import org.truebus.source.iec104.internal.wire.Session;

/** The controlling station of IEC 60870-5-104, without its commands. */
public final class Iec104Source implements Source {

  @Override
  public List<Option<?>> options() {
    return Stream.concat(Stations.OPTIONS.stream(), Parameters.OPTIONS.stream()).toList();
  }

  @Override
  public Connection connect(Subscription subscription) throws IOException {
    Stations stations = new Stations(subscription);
    Parameters parameters = Parameters.of(subscription.settings());
    InetSocketAddress address = address(subscription.uri());
    SocketChannel channel = SocketChannel.open();
    try {
      channel.socket().connect(address, (int) (parameters.t0() / 1_000_000));
      return Client.start(new Link(channel, Session.Role.CONTROLLING, parameters), stations);
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static InetSocketAddress address(URI uri) throws IOException {
    if (uri.getHost() == null
        || uri.getPort() == 0
        || uri.getPort() > 0xffff
        || uri.getPath().length() > 1) {
      throw new RefusalException("its URI must be iec104://HOST or iec104://HOST:PORT");
    }
    return new InetSocketAddress(
        InetAddress.getByName(uri.getHost()),
        uri.getPort() < 0 ? Parameters.DEFAULT_PORT : uri.getPort());
  }
}
