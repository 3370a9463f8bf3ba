package org.truebus.workbench.internal.editor;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Fragment;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.widget.EditTarget;

/**
 * The Edit menu on a diagram or an outline.
 *
 * @param mouse where a paste goes, if the mouse is on the diagram
 */
public record DiagramEdits(Session session, Supplier<Optional<Vec>> mouse) implements EditTarget {
  private static final Vec ASIDE = new Vec(40, 40);

  /** Shared by all open networks. */
  private static Optional<Fragment> copied = Optional.empty();

  @Override
  public void copy() {
    if (!session.selection().isEmpty()) {
      copied = Optional.of(Fragment.of(session.network(), session.selection().elements()));
    }
  }

  @Override
  public void paste() {
    copied.ifPresent(this::paste);
  }

  private void paste(Fragment fragment) {
    Vec shift =
        fragment
            .origin()
            .map(Vec::of)
            .flatMap(origin -> mouse.get().map(at -> session.diagram().snap(at).minus(origin)))
            .filter(step -> step.distance(Vec.ZERO) > ASIDE.x())
            .orElse(ASIDE);
    Edit edit = session.document().edit("Paste");
    List<Element> pasted =
        fragment.paste(
            edit, shift.x(), shift.y(), session.selection().of(Bus.class).stream().findFirst());
    session.document().apply(edit);
    session.goTo(pasted, false);
  }

  @Override
  public void delete() {
    session
        .document()
        .apply(session.document().edit("Delete").delete(session.selection().elements()));
  }

  @Override
  public void selectAll() {
    session.selection().set(Parts.all(session.network()).toList(), session.diagram());
  }
}
