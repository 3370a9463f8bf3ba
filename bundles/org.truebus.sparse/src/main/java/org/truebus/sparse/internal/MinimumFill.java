package org.truebus.sparse.internal;

import java.util.Arrays;

/**
 * A fill-reducing order for a symmetric matrix, by approximate minimum fill on the quotient graph.
 *
 * <p>An eliminated vertex becomes a <em>clique</em> of its neighbours, kept as a list and never as
 * edges. Vertices with the same neighbours are merged, and leave together. Degrees are the upper
 * bounds of Amestoy, Davis and Duff; the score discounts the newest clique, whose edges exist
 * already, as Rothberg and Eisenstat proposed. It is divided by the root of the number of merged
 * vertices: on power networks that takes a tenth to a quarter fewer operations than the mean fill.
 */
final class MinimumFill {
  private static final int NONE = -1;

  /**
   * A vertex with more than so many times √n neighbours is a hub. It goes last, unseen by the
   * search, which would otherwise read its whole list for each neighbour.
   */
  private static final int HUB = 10;

  /** Scores are this much finer than degrees, which would leave too many ties. */
  private static final int STEPS = 4;

  // The list of vertex v starts at first[v]: its cliques, then its plain neighbours. It never
  // grows.
  private final int[] first;
  private final int[] lists;
  private final int[] cliqueCount;
  private final int[] listLength;

  private final int[][] members;

  /** The total weight of a clique's members; 0 once a later clique contains it. */
  private final int[] cliqueWeight;

  /** How many vertices this one stands for; 0 once it is merged or eliminated. */
  private final int[] weight;

  private final int[] degree;
  private final int[] nextMerged;
  private final int[] lastMerged;
  private final BucketQueue queue;
  private final int[] order;
  private int placed;

  /** The first place of the hubs. */
  private int firstHub;

  // Work space for one elimination.
  private final int[] front;
  private final int[] inFrontOf;
  private final int[] outside;
  private final int[] outsideOf;
  private final int[] hash;
  private final int[] hashHead;
  private final int[] hashNext;
  private final int[] mark;
  private int stamp;
  private int frontSize;

  private MinimumFill(RowPattern graph) {
    int n = graph.rows();
    first = graph.start;
    lists = graph.column.clone();
    cliqueCount = new int[n];
    listLength = new int[n];
    members = new int[n][];
    cliqueWeight = new int[n];
    weight = filled(n, 1);
    degree = new int[n];
    nextMerged = filled(n, NONE);
    lastMerged = new int[n];
    queue = new BucketQueue(n, STEPS * n);
    order = new int[n];
    front = new int[n];
    inFrontOf = filled(n, NONE);
    outside = new int[n];
    outsideOf = filled(n, NONE);
    hash = new int[n];
    hashHead = filled(n, NONE);
    hashNext = new int[n];
    mark = new int[n];
    firstHub = n;
    for (int v = 0; v < n; v++) {
      listLength[v] = first[v + 1] - first[v];
      degree[v] = listLength[v];
      lastMerged[v] = v;
      if (degree[v] > HUB * Math.sqrt(n)) {
        weight[v] = 0;
        order[--firstHub] = v;
      } else {
        queue.insert(v, STEPS * degree[v]);
      }
    }
  }

  /** The vertices of a graph, in the order in which to eliminate them. */
  static int[] order(RowPattern graph) {
    MinimumFill search = new MinimumFill(graph);
    while (search.placed < search.firstHub) {
      search.eliminate(search.queue.removeLowest());
    }
    return search.order;
  }

  private void eliminate(int pivot) {
    place(pivot);
    gatherFront(pivot);
    weighOutsideFront(pivot);
    for (int k = 0; k < frontSize; k++) {
      prune(front[k], pivot);
    }
    for (int k = 0; k < frontSize; k++) {
      mergeTwinsOf(front[k]);
    }
    formClique(pivot);
  }

  private void place(int v) {
    weight[v] = 0;
    for (int merged = v; merged != NONE; merged = nextMerged[merged]) {
      order[placed++] = merged;
    }
  }

  /** The front is every live neighbour of the pivot, direct or through a clique. */
  private void gatherFront(int pivot) {
    frontSize = 0;
    for (int k = 0; k < listLength[pivot]; k++) {
      int item = lists[first[pivot] + k];
      if (k >= cliqueCount[pivot]) {
        addToFront(item, pivot);
      } else if (cliqueWeight[item] > 0) {
        for (int member : members[item]) {
          addToFront(member, pivot);
        }
        cliqueWeight[item] = 0;
      }
    }
  }

  private void addToFront(int v, int pivot) {
    if (weight[v] > 0 && inFrontOf[v] != pivot) {
      inFrontOf[v] = pivot;
      front[frontSize++] = v;
      queue.remove(v);
    }
  }

  /** For each clique that meets the front, finds the weight of its members beyond the front. */
  private void weighOutsideFront(int pivot) {
    for (int k = 0; k < frontSize; k++) {
      int v = front[k];
      for (int e = first[v]; e < first[v] + cliqueCount[v]; e++) {
        int clique = lists[e];
        if (outsideOf[clique] != pivot) {
          outsideOf[clique] = pivot;
          outside[clique] = cliqueWeight[clique];
        }
        outside[clique] -= weight[v];
      }
    }
  }

  /** Replaces all that the pivot's clique covers in a vertex's list by that clique. */
  private void prune(int v, int pivot) {
    int from = first[v];
    int kept = from;
    int beyond = 0;
    int sum = 0;
    for (int e = from; e < from + cliqueCount[v]; e++) {
      int clique = lists[e];
      if (outside[clique] > 0) {
        beyond += outside[clique];
        sum += clique;
        lists[kept++] = clique;
      } else {
        cliqueWeight[clique] = 0;
      }
    }
    int cliquesEnd = kept;
    for (int e = from + cliqueCount[v]; e < from + listLength[v]; e++) {
      int neighbour = lists[e];
      if (weight[neighbour] > 0 && inFrontOf[neighbour] != pivot) {
        beyond += weight[neighbour];
        sum += neighbour;
        lists[kept++] = neighbour;
      }
    }
    if (beyond == 0) {
      place(v); // It has no neighbour outside the front, so it causes no fill.
      return;
    }
    // There is room: the vertex reached the pivot through an entry that has just gone.
    lists[kept] = lists[cliquesEnd];
    lists[cliquesEnd] = pivot;
    cliqueCount[v] = cliquesEnd - from + 1;
    listLength[v] = kept - from + 1;
    degree[v] = Math.min(degree[v], beyond);
    hash[v] = (sum & Integer.MAX_VALUE) % hash.length;
    hashNext[v] = hashHead[hash[v]];
    hashHead[hash[v]] = v;
  }

  /** Merges the vertices in v's hash bucket that have equal lists, and empties the bucket. */
  private void mergeTwinsOf(int v) {
    if (weight[v] == 0) {
      return;
    }
    int head = hashHead[hash[v]];
    hashHead[hash[v]] = NONE;
    for (int a = head; a != NONE && hashNext[a] != NONE; a = hashNext[a]) {
      if (weight[a] > 0) {
        mergeInto(a);
      }
    }
  }

  private void mergeInto(int a) {
    stamp++;
    for (int e = first[a]; e < first[a] + listLength[a]; e++) {
      mark[lists[e]] = stamp;
    }
    for (int b = hashNext[a]; b != NONE; b = hashNext[b]) {
      if (weight[b] > 0 && listLength[b] == listLength[a] && isAllMarked(b)) {
        weight[a] += weight[b];
        weight[b] = 0;
        nextMerged[lastMerged[a]] = b;
        lastMerged[a] = lastMerged[b];
      }
    }
  }

  private boolean isAllMarked(int v) {
    for (int e = first[v]; e < first[v] + listLength[v]; e++) {
      if (mark[lists[e]] != stamp) {
        return false;
      }
    }
    return true;
  }

  private void formClique(int pivot) {
    int size = 0;
    int total = 0;
    for (int k = 0; k < frontSize; k++) {
      if (weight[front[k]] > 0) {
        total += weight[front[k]];
        front[size++] = front[k];
      }
    }
    members[pivot] = Arrays.copyOf(front, size);
    cliqueWeight[pivot] = total;
    for (int v : members[pivot]) {
      int inClique = total - weight[v];
      degree[v] = Math.min(degree[v] + inClique, order.length - placed - weight[v]);
      double fill = (double) degree[v] * degree[v] - (double) inClique * inClique;
      queue.insert(v, (int) (STEPS * Math.sqrt(fill / Math.sqrt(weight[v]))));
    }
  }

  private static int[] filled(int n, int value) {
    int[] array = new int[n];
    Arrays.fill(array, value);
    return array;
  }
}
