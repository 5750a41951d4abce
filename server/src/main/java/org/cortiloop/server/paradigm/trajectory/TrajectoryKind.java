package org.cortiloop.server.paradigm.trajectory;

import org.cortiloop.decoders.trajectory.TrajectoryModel;
import org.cortiloop.server.engine.model.ModelKind;

/** A kind of model whose files hold a {@link TrajectoryModel}. */
public interface TrajectoryKind extends ModelKind {}
