package org.truebus.model.edit.internal;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.truebus.model.Element;

/** The selected elements of a document, shared by everything that shows it. */
public final class Selection {
  private final List<Consumer<Object>> listeners = new CopyOnWriteArrayList<>();
  private Set<Element> elements = Set.of();

  /** A selection that lets go of elements when they are deleted. */
  public Selection(Document document) {
    document.onChange(
        () ->
            set(elements.stream().filter(element -> element.eContainer() != null).toList(), this));
  }

  /** In the order in which they were selected. */
  public List<Element> elements() {
    return List.copyOf(elements);
  }

  public boolean isEmpty() {
    return elements.isEmpty();
  }

  public boolean contains(Element element) {
    return elements.contains(element);
  }

  /** The selected element, if there is exactly one. */
  public Optional<Element> single() {
    return elements.size() == 1 ? elements.stream().findFirst() : Optional.empty();
  }

  public <T> List<T> of(Class<T> type) {
    return elements.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Selects elements. The source is passed to the listeners, so that it can skip its own news. */
  public void set(Collection<? extends Element> chosen, Object source) {
    Set<Element> next = new LinkedHashSet<>(chosen);
    if (!next.equals(elements)) {
      elements = next;
      listeners.forEach(listener -> listener.accept(source));
    }
  }

  public void toggle(Element element, Object source) {
    Set<Element> next = new LinkedHashSet<>(elements);
    if (!next.remove(element)) {
      next.add(element);
    }
    set(next, source);
  }

  public void onChange(Consumer<Object> listener) {
    listeners.add(listener);
  }
}
