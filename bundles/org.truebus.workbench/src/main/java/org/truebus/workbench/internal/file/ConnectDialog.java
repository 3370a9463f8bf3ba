package org.truebus.workbench.internal.file;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.core.runtime.ILog;
import org.eclipse.jface.dialogs.Dialog;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;
import org.truebus.core.plugin.RefusalException;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.io.AtomicFile;
import org.truebus.workbench.internal.job.Waiting;
import org.truebus.workbench.internal.service.Endpoint;
import org.truebus.workbench.internal.service.Service;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** Asks where a service is, and stays open until it has answered. The token is never saved. */
final class ConnectDialog extends Dialog {
  private static final String TITLE = "Connect to Service";
  private static final int WIDTH = 520;

  private Text address;
  private Text token;
  private Text certificate;
  private Label complaint;
  private Optional<Service.Served> served = Optional.empty();

  private ConnectDialog() {
    super(Messages.shell());
  }

  /** Empty if the user cancels. */
  static Optional<Service.Served> ask() {
    ConnectDialog dialog = new ConnectDialog();
    dialog.open();
    return dialog.served;
  }

  @Override
  protected Control createDialogArea(Composite parent) {
    getShell().setText(TITLE);
    Composite form = Widgets.grid(parent, 3, 12);
    GridDataFactory.fillDefaults().grab(true, true).hint(WIDTH, SWT.DEFAULT).applyTo(form);
    List<String> last = remembered();
    address = field(form, "Address", SWT.NONE, "http://HOST:PORT, as truebus serve prints it", 2);
    address.setText(last.isEmpty() ? "" : last.get(0));
    address.selectAll();
    token = field(form, "Token", SWT.PASSWORD, "If the service has one. It is not saved", 2);
    certificate = field(form, "Certificate", SWT.NONE, "For https, if Java does not trust it", 1);
    certificate.setText(last.size() < 2 ? "" : last.get(1));
    Widgets.button(
        form,
        "Browse…",
        () ->
            FileChooser.toRead("Certificate to Trust")
                .ifPresent(file -> certificate.setText(file.toString())));
    complaint = Widgets.paragraph(form, "");
    complaint.setForeground(Widgets.colour(Colours.BAD));
    return form;
  }

  private static Text field(Composite form, String label, int style, String hint, int columns) {
    Widgets.label(form, label);
    Text text = Widgets.stretch(new Text(form, SWT.BORDER | style));
    ((GridData) text.getLayoutData()).horizontalSpan = columns;
    text.setMessage(hint);
    return text;
  }

  @Override
  protected void createButtonsForButtonBar(Composite parent) {
    createButton(parent, OK, "Connect", true);
    createButton(parent, CANCEL, "Cancel", false);
  }

  @Override
  protected void okPressed() {
    String file = certificate.getText().strip();
    try {
      Endpoint endpoint =
          Endpoint.of(
              address.getText(),
              token.getText(),
              Optional.of(file).filter(name -> !name.isEmpty()).map(Path::of));
      if (!endpoint.exposesToken() || acceptsExposure()) {
        served = contact(endpoint);
      }
      if (served.isPresent()) {
        remember(endpoint.address() + "\n" + file);
        super.okPressed();
      }
    } catch (RefusalException | InvalidPathException e) {
      complain(e.getMessage());
    }
  }

  private static boolean acceptsExposure() {
    String question = "Without https, the token crosses the network unencrypted.";
    return Messages.ask(MessageDialog.WARNING, TITLE, question, "Cancel", "&Send It") == 1;
  }

  private Optional<Service.Served> contact(Endpoint endpoint) {
    AtomicReference<String> failure = new AtomicReference<>("");
    Optional<Service.Served> answer =
        Waiting.<Optional<Service.Served>>on(
                "Connecting to " + endpoint.name(),
                progress -> {
                  try {
                    Service.Served found = Service.contact(endpoint);
                    progress.check();
                    return Optional.of(found);
                  } catch (IOException e) {
                    failure.set(
                        "No connection to " + endpoint.name() + ": " + Endpoint.cause(e) + ".");
                    return Optional.empty();
                  }
                })
            .flatMap(found -> found);
    if (complaint.isDisposed()) {
      return Optional.empty();
    }
    complain(failure.get());
    return answer;
  }

  private void complain(String message) {
    complaint.setText(Widgets.literal(message));
    getShell().layout(true, true);
    getShell().pack();
  }

  private static List<String> remembered() {
    try {
      return Files.readAllLines(store());
    } catch (IOException e) {
      return List.of();
    }
  }

  private static void remember(String lines) {
    try {
      AtomicFile.write(store(), out -> out.write(lines.getBytes(StandardCharsets.UTF_8)));
    } catch (IOException e) {
      ILog.of(ConnectDialog.class).warn("The address of the service was not saved", e);
    }
  }

  private static Path store() {
    return RecentFiles.stateFolder().resolve("service.txt");
  }
}
