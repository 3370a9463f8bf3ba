package org.truebus.workbench.internal.widget;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.jface.resource.ImageDescriptor;
import org.eclipse.jface.resource.ImageRegistry;
import org.eclipse.jface.resource.JFaceResources;
import org.eclipse.swt.graphics.Image;
import org.osgi.framework.FrameworkUtil;
import org.truebus.workbench.internal.run.Note;

/** The images in the bundle's icons folder, by name. */
public final class Icons {
  private Icons() {}

  public static Optional<ImageDescriptor> find(String name) {
    return Optional.ofNullable(
            FrameworkUtil.getBundle(Icons.class).getEntry("icons/" + name + ".svg"))
        .map(ImageDescriptor::createFromURL);
  }

  /** A shared image, which lives as long as the display. */
  public static Image image(String name) {
    return shared(name, () -> find(name).orElseThrow());
  }

  static Image shared(String name, Supplier<ImageDescriptor> source) {
    ImageRegistry registry = JFaceResources.getImageRegistry();
    String key = "truebus/" + name;
    if (registry.getDescriptor(key) == null) {
      registry.put(key, source.get());
    }
    return registry.get(key);
  }

  /** The image of a kind of element. */
  public static Image image(EClass kind) {
    return image(kind.getName().toLowerCase(Locale.ROOT));
  }

  public static Image image(Note.Tone tone) {
    return image(tone.name().toLowerCase(Locale.ROOT));
  }
}
