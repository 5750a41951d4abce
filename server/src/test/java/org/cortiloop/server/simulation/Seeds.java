package org.cortiloop.server.simulation;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Runs a range of seeds and sums them up. Failures and progress are printed as they come. */
final class Seeds {
    final List<String> failures = new ArrayList<>();
    final Map<String, Long> counts = new TreeMap<>();

    static Seeds run(Workshop workshop, long first, int count) throws IOException {
        Seeds seeds = new Seeds();
        for (long seed = first; seed < first + count; seed++) {
            Simulation simulation = new Simulation(seed, workshop, Sabotage.NONE);
            try {
                seeds.add(simulation.run());
            } catch (AssertionError | RuntimeException | LinkageError e) {
                StringWriter trace = new StringWriter();
                e.printStackTrace(new PrintWriter(trace));
                seeds.failures.add("Seed " + seed + " failed: " + (count == 1 ? trace : e) + "\n  "
                        + simulation.scenario.describe()
                        + "\n  To run it again: mvn test -pl server -am -Dtest=SimulationTest#seeds -Dsurefire.failIfNoSpecifiedTests=false -Dseed="
                        + seed + " -Dseeds=1");
                System.out.println(seeds.failures.get(seeds.failures.size() - 1));
            }
            long done = seed - first + 1;
            if (done % 1000 == 0 || done == count) {
                System.out.println(done + " seeds, " + seeds.failures.size() + " failed: " + seeds.counts);
            }
        }
        return seeds;
    }

    private void add(Simulation done) {
        Oracle oracle = done.oracle;
        count("seconds", done.elapsedNs() / Scheduler.S);
        count("steps", oracle.steps.size());
        count("steps on", oracle.steps.stream().filter(step -> step.on).count());
        count("steps on bad data", oracle.invalidSteps);
        count("steps on late data", oracle.staleSteps);
        count("pulses", oracle.pulseSamples.size());
        count("troubles followed for 5 s", oracle.troubles.judged);
        count("gaps", oracle.delivered.gaps.size());
        count("sessions of " + done.scenario.recipe().name(), 1);
        count("sessions ended by a fault", done.ending().fault() == null ? 0 : 1);
        count("sessions that fell behind", done.ending().reason().contains("could not keep up") ? 1 : 0);
    }

    private void count(String what, long more) {
        counts.merge(what, more, Long::sum);
    }
}
