package org.cortiloop.server.engine.core;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.cortiloop.drivers.amplifier.Cue;
import org.cortiloop.drivers.amplifier.Onlooker;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.Scene;
import org.cortiloop.feedback.udp.SpellerScene;
import org.jspecify.annotations.Nullable;

/** Tells a simulated patient what the screen shows, and keeps the flashes that a screen may yet report. */
public final class PatientView {
    private static final int KEPT_FLASHES = 64;

    private final Onlooker patient;
    private final Cue cue = new Cue();
    private final long[] openIds = new long[KEPT_FLASHES];
    private final long[] onsets = new long[KEPT_FLASHES];
    private final boolean[] attended = new boolean[KEPT_FLASHES];
    private long newestId = -1;
    private @Nullable Scene lastScene;

    public PatientView(Onlooker patient) {
        this.patient = patient;
        Arrays.fill(openIds, -1);
    }

    /** Allocates nothing. */
    public void show(Decision decision) {
        Scene scene = decision.scene;
        cue.move = decision.phase.equals(Decision.MOVE);
        cue.handMoves = scene == null && decision.on;
        if (scene != null) {
            scene.fill(cue);
        }
        if (scene != lastScene) {
            // A changed protocol brings a paradigm that counts its flashes anew.
            lastScene = scene;
            newestId = -1;
            Arrays.fill(openIds, -1);
        }
        if (scene instanceof SpellerScene speller) {
            keepFlashesOf(speller);
        }
        patient.onCue(cue);
    }

    /**
     * Takes a screen's word that it drew a flash, and returns the event for the loop. Only the first report of a recent flash
     * has one, so that no screen can flood the record.
     */
    public @Nullable Event drawn(long id, long sample, long arrived) {
        int slot = Math.floorMod(id, KEPT_FLASHES);
        if (id < 0 || openIds[slot] != id) {
            return null;
        }
        openIds[slot] = -1;
        patient.onFlash(sample, attended[slot]);
        return new Event(
                Event.FLASH_DRAWN,
                Event.Origin.SERVER,
                sample,
                arrived,
                Map.of("flash", id, "lateSamples", sample - onsets[slot]));
    }

    /** Stands in for the screen that a simulated patient lacks: each flash that is due by now was drawn on time. */
    public void drawDue(long now, Consumer<Event> events) {
        if (lastScene instanceof SpellerScene speller) {
            for (int place = 0; place < SpellerScene.MAX_FLASHES; place++) {
                SpellerScene.Flash flash = speller.flash(place);
                Event event = flash.sample <= now ? drawn(flash.id, flash.sample, now) : null;
                if (event != null) {
                    events.accept(event);
                }
            }
        }
    }

    private void keepFlashesOf(SpellerScene speller) {
        for (int place = 0; place < SpellerScene.MAX_FLASHES; place++) {
            SpellerScene.Flash flash = speller.flash(place);
            if (flash.id > newestId) {
                int slot = Math.floorMod(flash.id, KEPT_FLASHES);
                newestId = flash.id;
                openIds[slot] = flash.id;
                onsets[slot] = flash.sample;
                attended[slot] = flash.attended;
            }
        }
    }
}
