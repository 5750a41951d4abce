package org.cortiloop.feedback.udp;

import org.cortiloop.drivers.amplifier.Cue;

/** An arrow that asks for one side, and a bar that grows towards the side that is being decoded. */
public final class ArrowScene implements Scene {
    /** -1 is left, 1 is right, and 0 shows no arrow. */
    public int side;

    /** From -1, full left, to 1; NaN shows no bar. */
    public double bar = Double.NaN;

    @Override
    public void fill(Cue cue) {
        cue.side = side;
        cue.move = side != 0;
    }

    @Override
    public void writeTo(AsciiLine line, long sample) {
        line.add("{\"kind\":\"arrow\",\"side\":").addDecimal(side);
        line.add(",\"bar\":").addPosition(bar).add("}");
    }
}
