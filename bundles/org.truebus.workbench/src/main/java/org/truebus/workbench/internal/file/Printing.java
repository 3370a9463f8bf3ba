package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.util.function.Supplier;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.printing.PrintDialog;
import org.eclipse.swt.printing.Printer;
import org.eclipse.swt.printing.PrinterData;
import org.truebus.workbench.internal.widget.Messages;

/** Prints a diagram on one page. */
public final class Printing {
  private static final double MARGIN = 0.04;

  private Printing() {}

  public static void print(String title, Supplier<ImageData> diagram) {
    PrinterData chosen = new PrintDialog(Messages.shell()).open();
    if (chosen == null) {
      return;
    }
    Printer printer = new Printer(chosen);
    try {
      if (printer.startJob(title)) {
        draw(printer, diagram.get());
        printer.endJob();
      } else {
        Messages.failure("Print", new IOException("The printer did not take the job."));
      }
    } finally {
      printer.dispose();
    }
  }

  private static void draw(Printer printer, ImageData data) {
    Rectangle page = printer.getClientArea();
    double scale =
        (1 - 2 * MARGIN)
            * Math.min((double) page.width / data.width, (double) page.height / data.height);
    int width = (int) (scale * data.width);
    int height = (int) (scale * data.height);
    Image image = new Image(printer, data);
    GC gc = new GC(printer);
    try {
      printer.startPage();
      int left = (page.width - width) / 2;
      int top = (page.height - height) / 2;
      gc.drawImage(image, 0, 0, data.width, data.height, left, top, width, height);
      printer.endPage();
    } finally {
      gc.dispose();
      image.dispose();
    }
  }
}
