package org.cortiloop.drivers.rda;

import java.io.IOException;
import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.DeviceRig;

class RdaContractTest extends AmplifierContract {
    @Override
    protected DeviceRig<?> rig() throws IOException {
        return new RecorderRig();
    }
}
