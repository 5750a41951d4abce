package org.cortiloop.server.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {
    private static Workshop workshop;

    @BeforeAll
    static void open() throws IOException {
        workshop = new Workshop();
    }

    @org.junit.jupiter.api.AfterAll
    static void close() throws IOException {
        workshop.close();
    }

    /** {@code -Dseed} gives the first, and {@code -Dseeds} how many. */
    @Test
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    void seeds() throws IOException {
        int count = Integer.getInteger("seeds", 200);
        Seeds seeds = Seeds.run(workshop, Long.getLong("seed", 0), count);

        assertThat(seeds.failures).isEmpty();
        if (count >= 200) {
            // Else the invariants might hold only because nothing happens.
            assertThat(seeds.counts)
                    .allSatisfy((what, howMany) -> assertThat(howMany).as(what).isPositive());
            assertThat(Recipe.ALL).allMatch(recipe -> seeds.counts.containsKey("sessions of " + recipe.name()));
        }
    }

    @Test
    void aSeedGivesTheSameRunEachTime() throws IOException {
        for (long seed = 0; seed < 8; seed++) {
            String first = transcriptOf(seed);

            assertThat(transcriptOf(seed)).isEqualTo(first);
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void aPlantedFaultBreaksItsInvariant(Sabotage sabotage) throws IOException {
        for (long seed = 0; seed < 1000; seed++) {
            Simulation simulation = new Simulation(seed, workshop, sabotage);
            try {
                if (sabotage.canShowIn(simulation.scenario)) {
                    simulation.run();
                }
            } catch (Violation violation) {
                if (violation.invariant == sabotage.breaks) {
                    return;
                }
            }
        }
        throw new AssertionError("No seed found " + sabotage);
    }

    /** Without the time of day at which each command came. */
    private String transcriptOf(long seed) throws IOException {
        return new Simulation(seed, workshop, Sabotage.NONE).run().transcript().replaceAll("\"at\":\"[^\"]*\"", "");
    }
}
