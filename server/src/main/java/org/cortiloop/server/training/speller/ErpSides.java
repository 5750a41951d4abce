package org.cortiloop.server.training.speller;

import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ScalpSite;

/** Which recordings give an ERP model's inputs, and which its targets. One recording may give both. */
record ErpSides(List<FlashRecording> inputs, List<FlashRecording> targets) {
    /**
     * Tells them apart by their channels. Two that cannot be told apart are taken as inputs and then targets.
     *
     * @param inputNames empty for recordings that are not of a scalp cap
     * @param targetNames empty for recordings that are
     */
    static ErpSides of(List<FlashRecording> sources, List<String> inputNames, List<String> targetNames) {
        List<FlashRecording> inputs = sources.stream()
                .filter(source -> inputNames.isEmpty() ? !isCap(source) : source.hasChannels(inputNames))
                .toList();
        List<FlashRecording> targets = sources.stream()
                .filter(source -> targetNames.isEmpty() ? isCap(source) : source.hasChannels(targetNames))
                .toList();
        if (sources.size() == 1) {
            if (inputNames.isEmpty() || targetNames.isEmpty()) {
                throw new InputException("Name an intracranial and a scalp recording, or choose channels of this one"
                        + " with both --inputs and --targets.");
            }
            return new ErpSides(sources, sources);
        }
        if (!inputs.isEmpty()
                && !targets.isEmpty()
                && sources.stream().allMatch(source -> inputs.contains(source) != targets.contains(source))) {
            return new ErpSides(inputs, targets);
        }
        if (sources.size() == 2) {
            return new ErpSides(sources.subList(0, 1), sources.subList(1, 2));
        }
        throw new InputException("The channels do not tell which recordings are intracranial and which of the scalp;"
                + " name only two, the intracranial one first, or choose channels that only one side has.");
    }

    boolean shareARecording() {
        return inputs.get(0).input().equals(targets.get(0).input());
    }

    private static boolean isCap(FlashRecording source) {
        return ScalpSite.isCap(source.layout());
    }
}
