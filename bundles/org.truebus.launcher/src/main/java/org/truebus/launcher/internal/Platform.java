package org.truebus.launcher.internal;

import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.core.runtime.adaptor.EclipseStarter;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.namespace.IdentityNamespace;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/** Equinox, with the bundles of one installation. */
final class Platform {
  /** The engine reports system properties with this prefix as plug-ins that did not load. */
  private static final String PROBLEM = "truebus.problem.";

  private static final List<String> STARTED =
      List.of(
          "org.apache.felix.scr",
          "org.eclipse.equinox.common",
          "org.eclipse.equinox.event",
          "org.eclipse.equinox.registry",
          "org.eclipse.equinox.app");

  private final BundleContext context;

  /** Starts the framework on a configuration folder, which may be empty. */
  Platform(Path configuration, Map<String, String> properties) throws Exception {
    Map<String, String> all = new HashMap<>(properties);
    all.put("osgi.configuration.area", "file:" + configuration + "/");
    all.put("osgi.user.area", "@none");
    all.put("osgi.support.class.certificate", "false"); // Signed classes cannot be archived.
    all.put("osgi.framework.useSystemProperties", "true");
    all.put("osgi.compatibility.bootdelegation", "true");
    all.put("eclipse.stateSaveDelayInterval", "600000");
    EclipseStarter.setInitialProperties(all);
    context = EclipseStarter.startup(new String[0], null);
  }

  /** Installs the bundles that the configuration lacks, and notes those that cannot work. */
  void load(List<File> files) throws BundleException {
    Map<Bundle, File> loaded = new HashMap<>();
    boolean added = false;
    for (File file : files) {
      String location = "reference:file:" + file;
      Bundle bundle = context.getBundle(location);
      try {
        if (bundle == null) {
          bundle = context.installBundle(location);
          added = true;
        }
        loaded.put(bundle, file);
      } catch (BundleException e) {
        note(file, cause(e));
      }
    }
    if (added) {
      context.getBundle().adapt(FrameworkWiring.class).resolveBundles(null);
    }
    Map<String, Bundle> byName = new HashMap<>();
    for (Map.Entry<Bundle, File> entry : loaded.entrySet()) {
      prepare(entry.getKey(), entry.getValue());
      byName.put(entry.getKey().getSymbolicName(), entry.getKey());
    }
    for (String name : STARTED) {
      if (byName.containsKey(name)) {
        byName.get(name).start(Bundle.START_TRANSIENT);
      }
    }
  }

  private static void prepare(Bundle bundle, File file) {
    if (bundle.getSymbolicName() == null) {
      note(file, "it is not a plug-in: its manifest has no Bundle-SymbolicName");
    } else if (lacksSingleton(bundle)) {
      note(
          file,
          "its manifest needs 'Bundle-SymbolicName: "
              + bundle.getSymbolicName()
              + ";singleton:=true', or its plugin.xml is not read");
    } else if (bundle.getState() == Bundle.INSTALLED) {
      try {
        bundle.start(Bundle.START_TRANSIENT); // The refusal names what is missing.
      } catch (BundleException e) {
        note(file, cause(e));
      }
    }
  }

  /** The extension registry passes over such a bundle without a word. */
  private static boolean lacksSingleton(Bundle bundle) {
    if (bundle.getSymbolicName().startsWith("org.eclipse.")) {
      return false;
    }
    BundleRevision revision = bundle.adapt(BundleRevision.class);
    boolean singleton =
        revision.getDeclaredCapabilities(IdentityNamespace.IDENTITY_NAMESPACE).stream()
            .anyMatch(identity -> "true".equals(identity.getDirectives().get("singleton")));
    return !singleton && bundle.getEntry("plugin.xml") != null;
  }

  /** On one line. Of a file that is no jar, Equinox says only that an error occurred. */
  private static String cause(BundleException e) {
    Throwable root = e;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return String.valueOf(root.getMessage()).strip().replaceAll("\\s*\\n\\s*", "; ");
  }

  private static void note(File file, String cause) {
    System.setProperty(PROBLEM + file.getName(), cause);
  }

  /** Runs the application, and returns its exit code. */
  int run(String[] arguments) throws Exception {
    return EclipseStarter.run(arguments) instanceof Integer code ? code : 0;
  }

  /** Stops the framework, which saves its configuration. */
  void stop() throws Exception {
    EclipseStarter.shutdown();
  }
}
