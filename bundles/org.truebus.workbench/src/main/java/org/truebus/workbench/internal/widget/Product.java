package org.truebus.workbench.internal.widget;

import org.eclipse.jface.resource.ImageDescriptor;
import org.eclipse.swt.graphics.Image;

/** The name and the icon of the application. A custom distribution has its own. */
public final class Product {
  private Product() {}

  public static String name() {
    return System.getProperty("truebus.name", "TrueBus");
  }

  public static Image icon() {
    String custom = System.getProperty("truebus.icon");
    return custom == null
        ? Icons.image("truebus")
        : Icons.shared(custom, () -> ImageDescriptor.createFromFile(null, custom));
  }
}
