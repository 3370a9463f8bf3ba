package org.truebus.acceptance.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The bytes of one conversation, written as a pcap file for Wireshark's tshark to decode. */
public final class Capture {
  private static final int RAW_IP = 101;
  private static final int TCP = 6;
  private static final int UDP = 17;
  private static final int CLIENT_PORT = 50_000;
  private static final int LOOPBACK = 0x7f00_0001;
  private static final int SEGMENT = 1400;

  private final int transport;
  private final int port;
  private final String dissector;
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();

  /** The next TCP sequence numbers of the client and of the server. */
  private final int[] sequence = {1, 1};

  private int packets;

  private Capture(int transport, int port, String dissector) {
    this.transport = transport;
    this.port = port;
    this.dissector = dissector;
    ByteBuffer header = ByteBuffer.allocate(24).putInt(0xa1b2_c3d4).putInt(0x0002_0004).putLong(0);
    file.writeBytes(header.putInt(1 << 18).putInt(RAW_IP).array());
  }

  /**
   * A conversation over TCP. The port is only written into the file.
   *
   * @param dissector tshark's name for the protocol, such as {@code iec60870_104}
   */
  public static Capture tcp(int port, String dissector) {
    return new Capture(TCP, port, dissector);
  }

  public static Capture udp(int port, String dissector) {
    return new Capture(UDP, port, dissector);
  }

  public void fromClient(byte[] bytes) {
    add(0, bytes);
  }

  public void fromServer(byte[] bytes) {
    add(1, bytes);
  }

  private synchronized void add(int side, byte[] bytes) {
    int step = transport == TCP ? SEGMENT : bytes.length;
    for (int at = 0; at < bytes.length; at += step) {
      packet(side, Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + step)));
    }
  }

  private void packet(int side, byte[] payload) {
    int size = 20 + (transport == TCP ? 20 : 8) + payload.length;
    ByteBuffer out = ByteBuffer.allocate(16 + size);
    out.putInt(packets / 1000).putInt(packets % 1000 * 1000).putInt(size).putInt(size);
    out.putShort((short) 0x4500).putShort((short) size).putInt(0x4000);
    out.put((byte) 64).put((byte) transport).putShort((short) 0).putInt(LOOPBACK).putInt(LOOPBACK);
    out.putInt(side == 0 ? CLIENT_PORT << 16 | port : port << 16 | CLIENT_PORT);
    if (transport == TCP) {
      // Five words of header, the flags PSH and ACK, and the widest window.
      out.putInt(sequence[side]).putInt(sequence[1 - side]).putInt(0x5018_ffff).putInt(0);
      sequence[side] += payload.length;
    } else {
      out.putShort((short) (8 + payload.length)).putShort((short) 0);
    }
    file.writeBytes(out.put(payload).array());
    packets++;
  }

  /**
   * Has tshark decode it, and asserts that tshark has no complaint. The test is skipped without
   * tshark, as {@link Peers#require} says.
   *
   * @param folder for temporary files
   * @return tshark's full description of every packet
   */
  public synchronized String decode(Path folder) throws IOException, InterruptedException {
    Path pcap = Files.write(Files.createTempFile(folder, "capture", ".pcap"), file.toByteArray());
    Path errors = Files.createTempFile(folder, "tshark", ".txt");
    List<String> command = new ArrayList<>(List.of(Peers.program("tshark").toString(), "-nV"));
    command.addAll(List.of("-r", pcap.toString(), "-o", "tcp.analyze_sequence_numbers:false"));
    command.addAll(
        List.of("-d", (transport == TCP ? "tcp" : "udp") + ".port==" + port + "," + dissector));
    Process tshark = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    String text = new String(tshark.getInputStream().readAllBytes(), UTF_8);
    assertThat(tshark.waitFor()).as(Files.readString(errors)).isZero();
    assertThat(text).as("the layers that tshark found").contains(":" + dissector);
    assertThat(text.lines().filter(Capture::isComplaint)).as("tshark's complaints").isEmpty();
    return text;
  }

  private static boolean isComplaint(String line) {
    return line.matches(
        ".*(Expert Info \\((Warning|Error)|Malformed|<ERR|\\[incorrect|Dissector bug).*");
  }
}
