package org.truebus.workbench.internal.command;

import java.util.Set;
import org.truebus.diagram.internal.layout.AutoLayout;
import org.truebus.diagram.internal.scene.Moves;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.session.Session;

/** The commands that rearrange a diagram. */
public final class Drawing {
  private Drawing() {}

  public static void layOut(Session session) {
    AutoLayout layout = new AutoLayout(session.network());
    session
        .activity()
        .start(
            "The layout",
            layout::run,
            arrangement -> {
              session.document().apply(arrangement.addTo(session.document().edit("Lay Out")));
              Editors.canvas(session).fit();
            });
  }

  public static void rotate(Session session) {
    session
        .document()
        .apply(Moves.rotate(session.document().edit("Rotate"), session.selection().elements()));
  }

  public static void straighten(Session session) {
    Set<Element> affected = Parts.withDependents(session.network(), session.selection().elements());
    session.document().apply(Moves.straighten(session.document().edit("Reset Bends"), affected));
  }
}
