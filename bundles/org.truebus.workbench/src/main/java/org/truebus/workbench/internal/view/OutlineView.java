package org.truebus.workbench.internal.view;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.jface.viewers.ITreeContentProvider;
import org.eclipse.jface.viewers.LabelProvider;
import org.eclipse.jface.viewers.StructuredSelection;
import org.eclipse.jface.viewers.TreeViewer;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Composite;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.edit.internal.Field;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.command.ElementMenu;
import org.truebus.workbench.internal.editor.DiagramEdits;
import org.truebus.workbench.internal.session.Descriptions;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.widget.Icons;
import org.truebus.workbench.internal.widget.Widgets;

/** The elements of the network as a tree. Long lists are split, so that it stays quick. */
public final class OutlineView extends SessionView {
  private static final int CHUNK = 500;
  private static final int MOST_FOLLOWED = 50;

  private TreeViewer tree;
  private boolean following;

  /** A list of the network, or one chunk of it. */
  private record Group(Network network, EReference list, OptionalInt start) {
    List<?> members() {
      List<?> all = (List<?>) network.eGet(list);
      int from = Math.min(all.size(), start.orElse(0));
      return start.isEmpty() ? all : all.subList(from, Math.min(all.size(), from + CHUNK));
    }

    Group chunkOf(int index) {
      return new Group(network, list, OptionalInt.of(index / CHUNK * CHUNK));
    }

    boolean isSplit() {
      return members().size() > CHUNK;
    }
  }

  @Override
  void create(Composite parent) {
    tree = new TreeViewer(parent, SWT.MULTI);
    Widgets.fill(tree.getControl());
    tree.setUseHashlookup(true);
    tree.setContentProvider(new Content());
    tree.setLabelProvider(
        LabelProvider.createTextImageProvider(
            OutlineView::text,
            node -> node instanceof Element element ? Icons.image(element.eClass()) : null));
    tree.addSelectionChangedListener(event -> publish(false));
    tree.addDoubleClickListener(
        event -> {
          Object node = tree.getStructuredSelection().getFirstElement();
          if (node instanceof Group) {
            tree.setExpandedState(node, !tree.getExpandedState(node));
          }
          publish(true);
        });
    ElementMenu.attach(tree.getControl());
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    following = true;
    Network network = session.map(Session::network).orElse(null);
    if (network != tree.getInput()) {
      tree.setInput(network);
      session.ifPresent(
          open -> new DiagramEdits(open, Optional::empty).attachTo(tree.getControl()));
    } else if (changes.contains(Change.MODEL)) {
      tree.refresh();
    }
    List<Element> selected = session.map(open -> open.selection().elements()).orElse(List.of());
    if (!new HashSet<>(selected).equals(new HashSet<>(chosen()))) {
      tree.setSelection(
          new StructuredSelection(selected.size() > MOST_FOLLOWED ? List.of() : selected), true);
    }
    following = false;
  }

  private List<Element> chosen() {
    return Stream.of(tree.getStructuredSelection().toArray())
        .filter(Element.class::isInstance)
        .map(Element.class::cast)
        .toList();
  }

  private void publish(boolean close) {
    if (!following) {
      Sessions.active().ifPresent(session -> session.goTo(chosen(), close));
    }
  }

  private static String text(Object node) {
    if (node instanceof Element element) {
      String place = Descriptions.place(element);
      String name =
          Parts.caption(element).equals(element.getId()) ? "" : " " + Parts.caption(element);
      return element.getId() + name + (place.isEmpty() ? "" : "  ·  " + place);
    }
    Group group = (Group) node;
    int size = group.members().size();
    return group.start().isEmpty()
        ? new Field(group.list()).label() + " (" + size + ")"
        : (group.start().getAsInt() + 1) + " to " + (group.start().getAsInt() + size);
  }

  private static final class Content implements ITreeContentProvider {
    @Override
    public Object[] getElements(Object input) {
      return Parts.DRAWN.stream()
          .map(list -> new Group((Network) input, list, OptionalInt.empty()))
          .toArray();
    }

    @Override
    public Object[] getChildren(Object node) {
      if (!(node instanceof Group group)) {
        return new Object[0];
      }
      return group.isSplit()
          ? IntStream.iterate(0, i -> i < group.members().size(), i -> i + CHUNK)
              .mapToObj(group::chunkOf)
              .toArray()
          : group.members().toArray();
    }

    @Override
    public Object getParent(Object node) {
      if (node instanceof Element element && element.eContainer() instanceof Network network) {
        Group whole = new Group(network, element.eContainmentFeature(), OptionalInt.empty());
        return whole.isSplit() ? whole.chunkOf(whole.members().indexOf(element)) : whole;
      }
      return node instanceof Group group && group.start().isPresent()
          ? new Group(group.network(), group.list(), OptionalInt.empty())
          : null;
    }

    @Override
    public boolean hasChildren(Object node) {
      return node instanceof Group group && !group.members().isEmpty();
    }
  }
}
