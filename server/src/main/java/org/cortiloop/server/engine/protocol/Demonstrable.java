package org.cortiloop.server.engine.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.drivers.simulated.PatientSettings;
import org.cortiloop.dsp.input.InputException;

/** A paradigm that a simulated patient can perform. The demo, the warm-up, the benchmarks and the gate rest on this. */
public interface Demonstrable<S extends Record> extends ParadigmType<S> {
    /** A protocol that suits the demo's patient. It names no paradigm, amplifier or model. */
    String demoProtocol();

    /** The driver through whose emulator the demo runs. */
    default String demoDriver() {
        return "brainamp-rda";
    }

    default PatientSettings demoPatient(PatientSettings usual) {
        return usual;
    }

    /** What the demo tells its user to expect. */
    default Optional<String> demoHint() {
        return Optional.empty();
    }

    /**
     * Protocols for the demo's patient (with 96 contacts, if it has a grid) that between them take every branch of the hot
     * path. The compiler is warmed up on them, the last one longest. A protocol with a model is its own rehearsal.
     */
    default List<String> rehearsals() {
        return List.of(demoProtocol());
    }

    /** Those before a session of this protocol, which may bring code of its own. */
    default List<String> rehearsalsFor(Protocol real) {
        return rehearsals();
    }

    /** Further protocols for the demo's patient that the gate times, by their names. */
    default Map<String, String> gatedProtocols() {
        return Map.of();
    }

    /** The channels that these settings name, from which a benchmark makes up a signal. */
    default List<String> namedChannels(S settings) {
        return List.of();
    }

    /** Reads one of this paradigm's own protocols, which do not name it. */
    default Protocol protocolOf(String yaml) {
        return Protocol.parse("paradigm: " + name() + "\n" + yaml);
    }

    /** In order of their names. */
    static List<Demonstrable<?>> all() {
        List<Demonstrable<?>> all = new ArrayList<>();
        for (ParadigmType<?> type : ParadigmType.all().values()) {
            if (type instanceof Demonstrable<?> demonstrable) {
                all.add(demonstrable);
            }
        }
        return all;
    }

    /** Throws {@link InputException} if there is no such paradigm, or it has no demo. */
    static Demonstrable<?> named(String name) {
        if (ParadigmType.named(name) instanceof Demonstrable<?> demonstrable) {
            return demonstrable;
        }
        throw new InputException("The paradigm " + name + " has no demo.");
    }
}
