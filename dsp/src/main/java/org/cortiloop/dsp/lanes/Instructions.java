package org.cortiloop.dsp.lanes;

/** Which kernels to run. Both give the same bits. */
public enum Instructions {
    VECTOR,
    SCALAR;

    /** Vectors if Java was started with {@code --add-modules jdk.incubator.vector} and the processor has them. */
    public static Instructions best() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() && Species.bits() >= 128
                ? VECTOR
                : SCALAR;
    }

    /** The vector width, or 0 for the scalar kernels. */
    public int bits() {
        return this == VECTOR ? Species.bits() : 0;
    }
}
