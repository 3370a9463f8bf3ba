package org.truebus.engine.internal.registry;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLConnection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.jar.Manifest;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IExtensionRegistry;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.RegistryFactory;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.spi.RegistryContributor;
import org.eclipse.core.runtime.spi.RegistryStrategy;
import org.xml.sax.SAXException;

/** The Equinox extension registry without OSGi, filled from the class path. */
public final class ClassPathRegistry extends RegistryStrategy {
  private final ClassLoader loader;
  private final Consumer<String> problems;

  private ClassPathRegistry(ClassLoader loader, Consumer<String> problems) {
    super(null, null);
    this.loader = loader;
    this.problems = problems;
  }

  /** Reads every {@code plugin.xml} that the loader can see. */
  public static IExtensionRegistry read(ClassLoader loader, Consumer<String> problems) {
    IExtensionRegistry registry =
        RegistryFactory.createRegistry(new ClassPathRegistry(loader, problems), null, null);
    Set<String> names = new HashSet<>();
    try {
      for (URL file : Collections.list(loader.getResources("plugin.xml"))) {
        String name = bundleName(file);
        if (names.add(name) && !name.startsWith("org.eclipse.")) {
          var contributor =
              new RegistryContributor(Integer.toString(names.size()), name, null, null);
          try (InputStream in = open(file)) {
            registry.addContribution(in, contributor, false, name, null, null);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return registry;
  }

  /** A plain jar, or a folder of classes, goes by its location. */
  private static String bundleName(URL pluginXml) {
    try (InputStream in = open(new URL(pluginXml, "META-INF/MANIFEST.MF"))) {
      String name = new Manifest(in).getMainAttributes().getValue("Bundle-SymbolicName");
      return name == null ? pluginXml.toString() : name.split(";")[0].strip();
    } catch (IOException e) {
      return pluginXml.toString();
    }
  }

  /** A cached connection would hold its jar open for ever. */
  private static InputStream open(URL url) throws IOException {
    URLConnection connection = url.openConnection();
    connection.setUseCaches(false);
    return connection.getInputStream();
  }

  @Override
  public Object createExecutableExtension(
      RegistryContributor contributor, String className, String overriddenContributor)
      throws CoreException {
    try {
      return loader.loadClass(className).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new CoreException(new Status(IStatus.ERROR, contributor.getName(), className, e));
    }
  }

  @Override
  public SAXParserFactory getXMLParser() {
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      return factory;
    } catch (ParserConfigurationException | SAXException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void log(IStatus status) {
    problems.accept(status.getMessage());
  }
}
