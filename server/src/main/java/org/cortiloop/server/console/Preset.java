package org.cortiloop.server.console;

import java.util.List;

/** A protocol to start from. */
record Preset(String name, String title, String description, String yaml) {
    private static final String SCALP = """
            signal: {reference: average}
            features: {channels: [CHANNEL], bandsHz: [[18, 22]]}
            feedback: {player: {hand: SIDE}}
            """;

    static List<Preset> all() {
        return List.of(
                new Preset(
                        "screening",
                        "Screening",
                        "30 cued attempts, to find the channels and band. Choose the hand under Protocol settings.",
                        "paradigm: screening\nsignal: {reference: average}"),
                new Preset(
                        "right-hand",
                        "Feedback, right hand",
                        "Beta power at C3 opens the hand.",
                        SCALP.replace("CHANNEL", "C3").replace("SIDE", "right")),
                new Preset(
                        "left-hand",
                        "Feedback, left hand",
                        "Beta power at C4 opens the hand.",
                        SCALP.replace("CHANNEL", "C4").replace("SIDE", "left")),
                new Preset(
                        "rest",
                        "Rest recording",
                        "Five minutes with open eyes, for the chance level.",
                        "paradigm: rest\nsignal: {reference: average}"),
                new Preset("speller", "Speller", "Copying two words, to train a P300 decoder on.", """
                        paradigm: p300-speller
                        speller: {text: BRAIN WAVES, repetitions: 15}
                        """),
                new Preset(
                        "left-right",
                        "Left or right",
                        "Cued attempts with each hand, to train a decoder on.",
                        "paradigm: left-right"),
                new Preset(
                        "trajectory",
                        "Continuous movement",
                        "Following a cursor, to train a decoder on.",
                        "paradigm: trajectory\ntask: {trials: 32}"),
                new Preset("practice", "Practice", "Feedback with a simulated patient; needs no amplifier.", """
                        amplifier: {driver: simulated}
                        signal: {reference: average}
                        features: {channels: [G36, G37], bandsHz: [[18, 22]]}
                        """));
    }
}
