package org.cortiloop.drivers.pentusa;

import com.sun.jna.Memory;
import java.io.IOException;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/** One of the circuit's rings: interleaved floats, and a tag with the word that is written next. */
final class CircuitBuffer {
    /** A NaN that no circuit writes. If it outlasts a read, the control filled in less than it was asked for. */
    private static final int UNREAD = 0x7FC0_C0DE;

    private static final int OFFSET_ARGUMENT = 2, WORDS_ARGUMENT = 3;

    private final TdtControl.Prepared index;
    private final TdtControl.Prepared read;
    private final Memory landing;
    private final int channels;
    private final int ringFrames;
    private final float[] values;

    CircuitBuffer(TdtControl control, String dataTag, String indexTag, int channels, int ringFrames, int mostFrames)
            throws IOException {
        this.channels = channels;
        this.ringFrames = ringFrames;
        values = new float[mostFrames * channels];
        landing = new Memory((long) values.length * Float.BYTES);
        index = control.prepare("GetTagVal", indexTag);
        read = control.prepare("ReadTag", dataTag, landing, 0, 0);
    }

    /** The frame that is being written. */
    int writePosition() throws IOException {
        double word = index.number();
        if (!(word >= 0 && word <= (double) ringFrames * channels)) {
            throw new InputException(
                    "An index tag of the circuit reads " + Words.number(word) + ", outside its buffer of "
                            + ringFrames * channels + " words; check amplifier.indexTags and amplifier.sizeTag.");
        }
        return (int) word / channels % ringFrames;
    }

    /** What one read across the ring's end would do is not known, so that takes two. Returns whether all went well. */
    boolean fetch(int firstFrame, int frameCount) throws IOException {
        int beforeEnd = Math.min(frameCount, ringFrames - firstFrame);
        return fetch(firstFrame, beforeEnd, 0)
                && (beforeEnd == frameCount || fetch(0, frameCount - beforeEnd, beforeEnd));
    }

    float value(int frame, int channel) {
        return values[frame * channels + channel];
    }

    private boolean fetch(int firstFrame, int frameCount, int intoFrame) throws IOException {
        int words = frameCount * channels;
        long lastAt = (words - 1L) * Float.BYTES;
        landing.setInt(lastAt, UNREAD);
        read.setInt(OFFSET_ARGUMENT, firstFrame * channels);
        read.setInt(WORDS_ARGUMENT, words);
        if (read.number() == 0 || landing.getInt(lastAt) == UNREAD) {
            return false;
        }
        landing.read(0, values, intoFrame * channels, words);
        return true;
    }
}
