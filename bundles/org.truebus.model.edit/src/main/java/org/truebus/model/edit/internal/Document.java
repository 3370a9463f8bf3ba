package org.truebus.model.edit.internal;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.eclipse.emf.common.command.BasicCommandStack;
import org.eclipse.emf.common.command.Command;
import org.eclipse.emf.edit.domain.AdapterFactoryEditingDomain;
import org.eclipse.emf.edit.domain.EditingDomain;
import org.truebus.model.Network;
import org.truebus.model.provider.NetworkItemProviderAdapterFactory;
import org.truebus.model.validation.NetworkValidator;
import org.truebus.model.validation.Violation;

/** A network that is being edited, with its undo history and its problems. */
public final class Document {
  private final Network network;
  private final History history = new History();
  private final EditingDomain domain =
      new AdapterFactoryEditingDomain(new NetworkItemProviderAdapterFactory(), history);
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private Optional<Edit> preview = Optional.empty();
  private List<Violation> violations;
  private int revision;

  public Document(Network network) {
    this.network = network;
    history.addCommandStackListener(event -> changed());
  }

  public Network network() {
    return network;
  }

  /** Starts to collect changes; nothing happens until they are {@link #apply applied}. */
  public Edit edit(String label) {
    endPreview();
    return new Edit(domain, network, label);
  }

  /** Makes the changes as one step of the history. An empty edit leaves no step. */
  public void apply(Edit edit) {
    endPreview();
    if (!edit.isEmpty()) {
      history.execute(edit);
    }
  }

  /** Shows the changes during a drag. They are taken back before anything else happens. */
  public void preview(Edit edit) {
    endPreview();
    if (edit.canExecute()) {
      edit.execute();
      preview = Optional.of(edit);
      revision++;
    }
  }

  public void endPreview() {
    if (preview.isPresent()) {
      preview.get().undo();
      preview = Optional.empty();
      revision++;
    }
  }

  public Optional<String> undoLabel() {
    return Optional.ofNullable(history.getUndoCommand()).map(Command::getLabel);
  }

  public Optional<String> redoLabel() {
    return Optional.ofNullable(history.getRedoCommand()).map(Command::getLabel);
  }

  public void undo() {
    endPreview();
    history.undo();
  }

  public void redo() {
    endPreview();
    history.redo();
  }

  public boolean isDirty() {
    return history.isSaveNeeded();
  }

  public void markSaved() {
    history.saveIsDone();
  }

  /** Grows with every change, previews included. */
  public int revision() {
    return revision;
  }

  /**
   * Stands for the data on which results depend. Moving things on the diagram keeps it, and undoing
   * an edit brings the earlier one back.
   */
  public Object electricalState() {
    return history.lastElectricalEdit();
  }

  public List<Violation> violations() {
    if (violations == null) {
      violations =
          Stream.concat(NetworkValidator.validate(network).stream(), Doubts.of(network).stream())
              .toList();
    }
    return violations;
  }

  /** Calls the listener after each edit, undo and redo. */
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  private void changed() {
    revision++;
    violations = null;
    listeners.forEach(Runnable::run);
  }

  private static final class History extends BasicCommandStack {
    Object lastElectricalEdit() {
      for (int i = top; i >= 0; i--) {
        if (commandList.get(i) instanceof Edit edit && edit.isElectrical()) {
          return edit;
        }
      }
      return this;
    }
  }
}
