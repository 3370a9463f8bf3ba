import static org.openmuc.j60870.ASduType.*;
import static org.openmuc.j60870.CauseOfTransmission.*;
import static org.openmuc.j60870.ie.IeDoublePointWithQuality.DoublePointInformation.*;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Instant;
import java.util.TimeZone;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import javax.net.ServerSocketFactory;
import org.openmuc.j60870.*;
import org.openmuc.j60870.ie.*;

/**
 * Drives j60870 in a process of its own. Without an argument it is a server, and prints its port;
 * with a port it is a client, and prints what it receives. It ends with its standard input.
 */
public final class J60870Peer {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final long SUMMER_NOON = Instant.parse("2026-07-01T12:00:05.250Z").toEpochMilli();
  private static final IeQuality GOOD = new IeQuality(false, false, false, false, false);

  private final Connection link;
  private int interrogations;

  private J60870Peer(Connection link) {
    this.link = link;
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 0) {
      server();
    } else {
      client(Integer.parseInt(arguments[0]));
    }
    System.in.read();
    System.exit(0);
  }

  private static void server() throws IOException {
    Door door = new Door();
    ServerSocketFactory doors =
        new ServerSocketFactory() {
          public ServerSocket createServerSocket(int port) {
            return door;
          }

          public ServerSocket createServerSocket(int port, int backlog) {
            return door;
          }

          public ServerSocket createServerSocket(int port, int backlog, InetAddress address) {
            return door;
          }
        };
    Server.builder()
        .setBindAddr(LOOPBACK)
        .setSocketFactory(doors)
        .build()
        .start(
            new ServerEventListener() {
              public void connectionIndication(Connection link) {
                link.setConnectionListener(listener(new J60870Peer(link)::answer, () -> {}));
                door.listening.countDown();
              }

              public void serverStoppedListeningIndication(IOException e) {}

              public void connectionAttemptFailed(IOException e) {}
            });
    System.out.println(door.getLocalPort());
    // j60870 prints a line whenever its window is full, and nobody reads those.
    System.out.close();
  }

  /** j60870 drops the ASDUs that come before its listener is set, so input is held until then. */
  private static final class Door extends ServerSocket {
    volatile CountDownLatch listening;

    Door() throws IOException {
      super(0, 5, LOOPBACK);
    }

    @Override
    public Socket accept() throws IOException {
      CountDownLatch ready = new CountDownLatch(1);
      Socket socket =
          new Socket() {
            @Override
            public InputStream getInputStream() throws IOException {
              return new FilterInputStream(super.getInputStream()) {
                @Override
                public int read(byte[] bytes, int start, int length) throws IOException {
                  try {
                    ready.await();
                  } catch (InterruptedException e) {
                    throw new IOException(e);
                  }
                  return super.read(bytes, start, length);
                }
              };
            }
          };
      implAccept(socket);
      socket.setTcpNoDelay(true);
      listening = ready;
      return socket;
    }
  }

  private static ConnectionEventListener listener(Consumer<ASdu> receiver, Runnable atEnd) {
    return new ConnectionEventListener() {
      public void newASdu(ASdu asdu) {
        receiver.accept(asdu);
      }

      public void connectionClosed(IOException e) {
        atEnd.run();
      }

      public void dataTransferStateChanged(boolean stopped) {}
    };
  }

  private void answer(ASdu request) {
    try {
      int station = request.getCommonAddress();
      link.sendConfirmation(request, station, station > 2, station > 2 ? UNKNOWN_COMMON_ADDRESS_OF_ASDU : ACTIVATION_CON);
      if (station == 1 && interrogations++ == 0) {
        untagged();
        link.sendActivationTermination(request);
        tagged();
        send(M_EI_NA_1, INITIALIZED, 0, new IeCauseOfInitialization(0, false));
      } else if (station == 1) {
        send(M_ME_NC_1, INTERROGATED_BY_STATION, 99, new IeShortFloat(interrogations), GOOD);
        link.sendActivationTermination(request);
      } else if (station == 2) {
        link.sendActivationTermination(request);
        new Thread(this::count).start();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends more frames than there are sequence numbers. */
  private void count() {
    try {
      for (int count = 0; count < 33_000; count++) {
        InformationObject object = new InformationObject(1, new IeShortFloat(count), GOOD);
        link.send(new ASdu(M_ME_NC_1, false, SPONTANEOUS, false, false, 0, 2, object));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void untagged() throws IOException {
    CauseOfTransmission asked = INTERROGATED_BY_STATION;
    send(M_SP_NA_1, asked, 1, new IeSinglePointWithQuality(true, false, false, false, false));
    send(M_DP_NA_1, asked, 2, new IeDoublePointWithQuality(OFF, false, false, false, false));
    send(M_DP_NA_1, asked, 3, new IeDoublePointWithQuality(INDETERMINATE_OR_INTERMEDIATE, false, false, false, false));
    send(M_ST_NA_1, asked, 4, new IeValueWithTransientState(-7, false), GOOD);
    send(M_ME_NA_1, asked, 5, new IeNormalizedValue(-0.5), GOOD);
    send(M_ME_NB_1, asked, 6, new IeScaledValue(-1234), GOOD);
    send(M_ME_ND_1, asked, 7, new IeNormalizedValue(0.25));
    send(M_BO_NA_1, asked, 8, new IeBinaryStateInformation(5), GOOD);
    // One address for five floats, with the bits OV, BL, SB, NT and IV in turn.
    InformationElement[][] row = new InformationElement[5][];
    for (int k = 0; k < row.length; k++) {
      IeQuality quality = new IeQuality(k == 0, k == 1, k == 2, k == 3, k == 4);
      row[k] = new InformationElement[] {new IeShortFloat(0.9875f), quality};
    }
    link.send(new ASdu(M_ME_NC_1, true, asked, false, false, 0, 1, new InformationObject(10, row)));
  }

  private void tagged() throws IOException {
    TimeZone berlin = TimeZone.getTimeZone("Europe/Berlin");
    IeTime56 noon = new IeTime56(SUMMER_NOON, berlin, false);
    send(M_SP_TB_1, SPONTANEOUS, 21, new IeSinglePointWithQuality(false, false, false, false, false), noon);
    send(M_DP_TB_1, SPONTANEOUS, 22, new IeDoublePointWithQuality(ON, false, false, false, false), noon);
    send(M_ST_TB_1, SPONTANEOUS, 23, new IeValueWithTransientState(12, true), GOOD, noon);
    send(M_ME_TD_1, SPONTANEOUS, 24, new IeNormalizedValue(0.75), GOOD, noon);
    send(M_ME_TE_1, SPONTANEOUS, 25, new IeScaledValue(32_767), GOOD, noon);
    send(M_ME_TF_1, SPONTANEOUS, 26, new IeShortFloat(-88.8f), GOOD, noon);
    send(M_ME_TF_1, SPONTANEOUS, 27, new IeShortFloat(1), GOOD, new IeTime56(SUMMER_NOON, berlin, true));
  }

  private void send(ASduType type, CauseOfTransmission cause, int address, InformationElement... elements)
      throws IOException {
    link.send(new ASdu(type, false, cause, false, false, 0, 1, new InformationObject(address, elements)));
  }

  /** Waits for the first data, and then interrogates all stations and tries a command. */
  private static void client(int port) throws Exception {
    CountDownLatch heard = new CountDownLatch(1);
    Connection link = new ClientConnectionBuilder(LOOPBACK).setPort(port).build();
    link.startDataTransfer(
        listener(
            asdu -> {
              print(asdu);
              heard.countDown();
            },
            () -> System.out.println("closed")));
    heard.await();
    link.interrogation(0xffff, ACTIVATION, new IeQualifierOfInterrogation(20));
    link.singleCommand(1, ACTIVATION, 3, new IeSingleCommand(false, 0, false));
  }

  private static void print(ASdu asdu) {
    for (InformationObject object : asdu.getInformationObjects()) {
      StringBuilder line = new StringBuilder();
      line.append(asdu.getTypeIdentification() + " " + asdu.getCauseOfTransmission());
      line.append(asdu.isNegativeConfirm() ? " refused " : " ");
      line.append(asdu.getCommonAddress() + "/" + object.getInformationObjectAddress());
      for (InformationElement element : object.getInformationElements()[0]) {
        if (element instanceof IeShortFloat number) {
          line.append(" " + number.getValue());
        } else if (element instanceof IeDoublePointWithQuality point) {
          line.append(" " + point.getDoublePointInformation());
        } else if (element instanceof IeValueWithTransientState step) {
          line.append(" " + step.getValue());
        } else if (element instanceof IeQuality bits) {
          line.append((bits.isInvalid() ? " IV" : "") + (bits.isNotTopical() ? " NT" : "") + (bits.isSubstituted() ? " SB" : ""));
        } else if (element instanceof IeTime56 time) {
          line.append(" " + Instant.ofEpochMilli(time.getTimestamp(1970, TimeZone.getTimeZone("UTC"))));
        }
      }
      System.out.println(line);
    }
  }
}
