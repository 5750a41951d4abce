package org.cortiloop.server.training.erp;

import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ScalpSite;

/** Which recordings give an ERP model's inputs, and which its targets. One recording may give both. */
record Sides(List<Take> inputs, List<Take> targets) {
    /**
     * Tells them apart by their channels. Two that cannot be told apart are taken as inputs and then targets.
     *
     * @param inputNames empty for recordings that are not of a scalp cap
     * @param targetNames empty for recordings that are
     */
    static Sides of(List<Take> takes, List<String> inputNames, List<String> targetNames) {
        List<Take> inputs = takes.stream()
                .filter(take -> inputNames.isEmpty() ? !isCap(take) : take.hasChannels(inputNames))
                .toList();
        List<Take> targets = takes.stream()
                .filter(take -> targetNames.isEmpty() ? isCap(take) : take.hasChannels(targetNames))
                .toList();
        if (takes.size() == 1) {
            if (inputNames.isEmpty() || targetNames.isEmpty()) {
                throw new InputException("Name an intracranial and a scalp recording, or choose channels of this one"
                        + " with both --inputs and --targets.");
            }
            return new Sides(takes, takes);
        }
        if (!inputs.isEmpty()
                && !targets.isEmpty()
                && takes.stream().allMatch(take -> inputs.contains(take) != targets.contains(take))) {
            return new Sides(inputs, targets);
        }
        if (takes.size() == 2) {
            return new Sides(takes.subList(0, 1), takes.subList(1, 2));
        }
        throw new InputException("The channels do not tell which recordings are intracranial and which of the scalp;"
                + " name only two, the intracranial one first, or choose channels that only one side has.");
    }

    boolean shareARecording() {
        return inputs.get(0).input().equals(targets.get(0).input());
    }

    private static boolean isCap(Take take) {
        return ScalpSite.isCap(take.layout().names());
    }
}
