package org.truebus.study;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.truebus.study.internal.common.Workers;

/** Machines that run the blocks of a job. */
@FunctionalInterface
public interface Cluster {

  /** The cores of this machine. */
  Cluster LOCAL =
      (job, progress) -> {
        List<Tally> tallies = new ArrayList<>();
        try (Workers workers = new Workers(job.threads(), progress)) {
          workers.inOrder(job.blocks(), "trials", block -> job.run(block, workers), tallies::add);
        }
        return tallies;
      };

  /** Runs every block, and returns their tallies in the order of the blocks. */
  List<Tally> run(Job job, Progress progress) throws IOException;
}
