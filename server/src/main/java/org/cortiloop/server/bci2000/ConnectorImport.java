package org.cortiloop.server.bci2000;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cortiloop.drivers.bci2000.Wildcard;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.feedback.udp.UdpTarget;

/** The AppConnector's addresses, as {@code feedback.udp} and {@code connector}. */
final class ConnectorImport {
    private static final String INPUT = "ConnectorInputAddress";
    private static final String FILTER = "ConnectorInputFilter";
    private static final String OUTPUT = "ConnectorOutputAddress";
    private static final List<String> STEERING_STATES =
            List.of("TargetCode", "ResultCode", "Feedback", "StimulusCode", "StimulusType", "StimulusBegin");
    private static final List<String> FURTHER_CONTROLS =
            List.of("Running", "Signal(0,0)", "Signal(1,0)", "Signal(2,0)");

    private ConnectorImport() {}

    static void addTo(DraftSection protocol, SetUp setUp) {
        List<Map<String, Object>> receivers = Arrays.stream(
                        setUp.text(OUTPUT, "").split("\\s+"))
                .filter(address -> !address.isEmpty())
                .map(address -> new DraftSection()
                        .put("to", checked(setUp, OUTPUT, address))
                        .put("format", "bci2000")
                        .map())
                .toList();
        protocol.put("feedback", new DraftSection().put("udp", receivers, List.of()));
        List<String> allowed = allowed(setUp);
        for (String name : allowed) {
            if (name.matches("(?i)Signal(\\(.*|\\*)?")
                    || STEERING_STATES.stream().anyMatch(name::equalsIgnoreCase)) {
                throw setUp.refusal(
                        FILTER,
                        "lets another program set " + name
                                + ", and here the connector cannot steer the task; take it out.");
            }
        }
        if (Stream.concat(STEERING_STATES.stream(), FURTHER_CONTROLS.stream()).anyMatch(name -> admits(setUp, name))) {
            setUp.note("Whatever ConnectorInputFilter allows, the connector cannot stop a run, or set a control signal"
                    + " or the task's own states.");
        }
        if (!allowed.isEmpty()) {
            protocol.put(
                    "connector",
                    new DraftSection()
                            .put("listen", checked(setUp, INPUT, setUp.text(INPUT, "")))
                            .put("states", allowed));
        }
    }

    /** Whether another program may set this state. */
    static boolean admits(SetUp setUp, String state) {
        return allowed(setUp).stream().anyMatch(pattern -> Wildcard.of(pattern).test(state));
    }

    private static List<String> allowed(SetUp setUp) {
        return setUp.text(INPUT, "").isBlank()
                ? List.of()
                : setUp.get(FILTER).values().stream()
                        .filter(name -> !name.isEmpty())
                        .toList();
    }

    private static String checked(SetUp setUp, String name, String address) {
        try {
            return new UdpTarget(address, UdpTarget.Format.BCI2000).to();
        } catch (InputException e) {
            throw setUp.refusal(name, "cannot be used: " + Words.reason(e));
        }
    }
}
