package org.cortiloop.benchmarks.jmh;

import org.cortiloop.benchmarks.workload.BurgWorkload;
import org.cortiloop.dsp.lanes.Instructions;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The fit and the spectrum for one channel, beside R. */
@OperationsPerInvocation(BurgWorkload.CHANNELS)
public class BurgBenchmark extends Suite {
    @Param({"false", "true"})
    public boolean lowPassed;

    private BurgWorkload work;

    @Setup
    public void prepare() {
        work = new BurgWorkload(lowPassed, Instructions.best());
    }

    @Benchmark
    public double textbookFit() {
        return work.textbookFit();
    }

    @Benchmark
    public double fit() {
        return work.fit();
    }

    @Benchmark
    public double fitAndSpectrum() {
        return work.fitAndSpectrum();
    }
}
