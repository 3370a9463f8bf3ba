package org.truebus.acceptance.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** {@code truebus serve} in a process of its own, on a free port of loopback. */
final class Served implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final Duration DEADLINE = Duration.ofMinutes(3);
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Process process;
  final URI url;
  private final StringBuffer log = new StringBuffer();
  private final Thread logReader;
  private final Optional<String> token;

  /** Starts the command, and waits until it listens. */
  Served(ProcessBuilder command) throws IOException, InterruptedException {
    token = Optional.ofNullable(command.environment().get("TRUEBUS_TOKEN"));
    command.command().addAll(List.of("--port", "0"));
    process = command.start();
    logReader =
        new Thread(() -> process.errorReader().lines().forEach(it -> log.append(it + "\n")));
    logReader.start();
    String line = process.inputReader().readLine();
    if (line == null) {
      logReader.join();
    }
    assertThat(line).as("%s", log).startsWith("Serving on http://127.0.0.1:");
    url = URI.create(line.substring("Serving on ".length()));
  }

  /**
   * The command on the tests' own class path.
   *
   * @param folder takes temporary files, and may hold a {@code plugin.xml}
   */
  static ProcessBuilder command(Path folder, Object... arguments) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(List.of("-Xmx64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    words.add("-Djava.io.tmpdir=" + folder);
    words.addAll(
        List.of("-cp", System.getProperty("java.class.path") + File.pathSeparator + folder));
    words.addAll(List.of("org.truebus.cli.Main", "serve"));
    Stream.of(arguments).map(String::valueOf).forEach(words::add);
    ProcessBuilder command = new ProcessBuilder(words);
    command.environment().remove("TRUEBUS_TOKEN");
    return command;
  }

  private HttpRequest request(String path, String... headers) {
    HttpRequest.Builder request = HttpRequest.newBuilder(url.resolve(path)).timeout(DEADLINE);
    token.ifPresent(secret -> request.header("Authorization", "Bearer " + secret));
    for (int k = 0; k < headers.length; k += 2) {
      request.setHeader(headers[k], headers[k + 1]);
    }
    return request.build();
  }

  HttpResponse<String> get(String path, String... headers)
      throws IOException, InterruptedException {
    return HTTP.send(request(path, headers), BodyHandlers.ofString());
  }

  JsonNode json(String path) throws IOException, InterruptedException {
    HttpResponse<String> response = get(path);
    assertThat(response.statusCode()).as("%s: %s", path, response.body()).isEqualTo(200);
    return JSON.readTree(response.body());
  }

  /** The lines of a stream of events. */
  BufferedReader events(String query) throws IOException, InterruptedException {
    var body = HTTP.send(request("/api/v1/events" + query), BodyHandlers.ofInputStream()).body();
    return new BufferedReader(new InputStreamReader(body, StandardCharsets.UTF_8));
  }

  /** The value of a sample, named without its prefix. */
  double metric(String name) throws IOException, InterruptedException {
    String start = "truebus_" + name + " ";
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
        .findFirst()
        .orElseThrow();
  }

  /** Asks again and again until the answer is the wanted one. */
  <T> T await(Callable<T> question, Predicate<T> wanted) throws Exception {
    long end = System.nanoTime() + DEADLINE.toNanos();
    for (T answer = question.call(); ; answer = question.call()) {
      if (wanted.test(answer)) {
        return answer;
      }
      assertThat(System.nanoTime()).as("still %s%n%s", answer, log).isLessThan(end);
      Thread.sleep(25);
    }
  }

  JsonNode awaitHealth(Predicate<JsonNode> wanted) throws Exception {
    return await(() -> json("/api/v1/health"), wanted);
  }

  JsonNode awaitOk() throws Exception {
    return awaitHealth(health -> health.get("status").asText().equals("ok"));
  }

  JsonNode awaitProblem(String words) throws Exception {
    return awaitHealth(health -> health.get("problems").toString().contains(words));
  }

  /** Waits for so many more results. */
  JsonNode awaitScans(int more) throws Exception {
    long now = json("/api/v1/health").get("scans").asLong();
    return awaitHealth(health -> health.get("scans").asLong() >= now + more);
  }

  /** Sends SIGTERM, and gives the exit code. */
  int terminate() throws InterruptedException {
    process.toHandle().destroy();
    return exitCode();
  }

  int exitCode() throws InterruptedException {
    assertThat(process.waitFor(DEADLINE.toSeconds(), TimeUnit.SECONDS)).as("%s", log).isTrue();
    logReader.join();
    return process.exitValue();
  }

  String log() {
    return log.toString();
  }

  @Override
  public void close() throws InterruptedException {
    process.toHandle().destroyForcibly();
    process.waitFor();
  }
}
