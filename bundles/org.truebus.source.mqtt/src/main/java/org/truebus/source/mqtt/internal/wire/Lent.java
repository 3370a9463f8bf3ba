package org.truebus.source.mqtt.internal.wire;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import javax.net.SocketFactory;

/** Lends Paho a connection that is already made, with a stream of our own to read. */
final class Lent extends SocketFactory {
  private final Socket connected;
  private final InputStream in;

  Lent(Socket connected, InputStream in) {
    this.connected = connected;
    this.in = in;
  }

  @Override
  public Socket createSocket() {
    return new Socket() {
      @Override
      public void connect(SocketAddress address, int timeout) {
        // It is connected.
      }

      @Override
      public void setSoTimeout(int timeout) {
        // A read ends when the socket is closed; the pings find a silent broker.
      }

      @Override
      public InputStream getInputStream() {
        return in;
      }

      @Override
      public OutputStream getOutputStream() throws IOException {
        return connected.getOutputStream();
      }

      @Override
      public void close() {
        // Its owner closes it.
      }
    };
  }

  @Override
  public Socket createSocket(String host, int port) {
    return createSocket();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress localHost, int localPort) {
    return createSocket();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) {
    return createSocket();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) {
    return createSocket();
  }
}
