package org.cortiloop.drivers.dsi;

import java.io.IOException;
import org.cortiloop.drivers.testing.AmplifierContract;
import org.cortiloop.drivers.testing.DeviceRig;

class StreamerContractTest extends AmplifierContract {
    @Override
    protected DeviceRig<?> rig() throws IOException {
        return new StreamerRig();
    }
}
