package org.truebus.io.importer;

import java.util.HashMap;
import java.util.Map;

/** Things that are joined into groups, such as the nodes that closed switches connect. */
public final class Groups<T> {
  private final Map<T, T> parents = new HashMap<>();

  /** Joins the groups of two things. */
  public void join(T one, T other) {
    parents.put(find(one), find(other));
  }

  /** The member that stands for a thing's group. */
  public T find(T member) {
    T at = member;
    while (!parent(at).equals(at)) {
      T grandparent = parent(parent(at));
      parents.put(at, grandparent);
      at = grandparent;
    }
    return at;
  }

  private T parent(T member) {
    return parents.getOrDefault(member, member);
  }
}
