package org.truebus.launcher.internal;

import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** The folders of an unpacked distribution. Nothing is written inside it, except plug-ins. */
record Installation(Path home, Path dropins, Path cache) {
  private static final long ROOM = 4 << 20;
  private static final Pattern SCRATCH = Pattern.compile("starting-(\\d{1,18})-\\d+");

  /** The installation whose {@code lib} folder holds this class. */
  static Installation current() throws IOException {
    Path home;
    try {
      var source = Installation.class.getProtectionDomain().getCodeSource();
      home = Path.of(source.getLocation().toURI()).getParent().getParent();
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
    Path userCache = Path.of(System.getProperty("user.home"), ".cache", "truebus");
    return new Installation(
        home,
        folder("TRUEBUS_DROPINS", home.resolve("dropins")),
        folder("TRUEBUS_CACHE", userCache));
  }

  private static Path folder(String variable, Path byDefault) {
    String given = System.getenv(variable);
    return given == null || given.isEmpty() ? byDefault : Path.of(given).toAbsolutePath();
  }

  /** The distribution's own bundles, then those that a user added. */
  List<File> bundles() {
    List<File> bundles = new ArrayList<>();
    for (Path folder : List.of(home.resolve("plugins"), dropins)) {
      File[] files = folder.toFile().listFiles();
      if (files != null) {
        Arrays.sort(files);
        for (File file : files) {
          if (file.getName().endsWith(".jar") || new File(file, "META-INF").isDirectory()) {
            bundles.add(file);
          }
        }
      }
    }
    return bundles;
  }

  /** The name, icon and default options of a custom distribution, as system properties. */
  Map<String, String> branding() throws IOException {
    Map<String, String> branding = new HashMap<>();
    Path file = home.resolve("distribution.properties");
    if (Files.exists(file)) {
      Properties properties = new Properties();
      properties.load(new StringReader(Files.readString(file)));
      for (String key : properties.stringPropertyNames()) {
        String value = properties.getProperty(key);
        branding.put("truebus." + key, key.equals("icon") ? home.resolve(value).toString() : value);
      }
    }
    return branding;
  }

  /** Where Equinox remembers this set of bundles: another set has another folder. */
  Path configuration(String application, List<File> bundles) {
    StringBuilder identity = new StringBuilder(System.getProperty("java.version"));
    for (File bundle : bundles) {
      identity.append(bundle).append(bundle.length()).append(bundle.lastModified());
    }
    CRC32 checksum = new CRC32();
    checksum.update(identity.toString().getBytes(StandardCharsets.UTF_8));
    return cache.resolve(application + "-" + Long.toHexString(checksum.getValue()));
  }

  /** Whether the cache's disk can take a configuration. Equinox saves half a one in silence. */
  boolean cacheHasRoom() {
    return cache.toFile().getUsableSpace() > ROOM;
  }

  /** The scratch folders of first starts that were killed. */
  List<File> abandoned() {
    File[] found = cache.toFile().listFiles(Installation::isAbandoned);
    return found == null ? List.of() : List.of(found);
  }

  /** The age guards a process on another host that shares the cache. */
  private static boolean isAbandoned(File folder) {
    Matcher name = SCRATCH.matcher(folder.getName());
    return name.matches()
        && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()
        && System.currentTimeMillis() - folder.lastModified() > Duration.ofHours(1).toMillis();
  }

  /** A folder for this process alone, in the cache if that can be written. */
  Path scratch() throws IOException {
    try {
      Files.createDirectories(cache);
      return cacheHasRoom()
          ? Files.createTempDirectory(cache, "starting-" + ProcessHandle.current().pid() + "-")
          : Files.createTempDirectory("truebus-");
    } catch (IOException e) {
      return Files.createTempDirectory("truebus-");
    }
  }
}
