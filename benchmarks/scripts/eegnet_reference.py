"""EEGNet-8,2 in PyTorch's own layers. Run as a script, it writes the numbers that the Java tests compare with."""

import json
from pathlib import Path
from typing import Any, Iterator

import torch
from torch import nn

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "decoders/src/test/resources/org/cortiloop/decoders/eegnet/pytorch.json"
WINDOWS, STEPS, RATE = 4, 5, 0.01


class EegNet(nn.Module):
    def __init__(self, channels: int, samples: int, kernel: int, dropout: float) -> None:
        super().__init__()
        self.kernel = kernel
        self.temporal = nn.Conv2d(1, 8, (1, kernel), bias=False)
        self.spatial = nn.Conv2d(8, 16, (channels, 1), groups=8, bias=False)
        self.depthwise = nn.Conv2d(16, 16, (1, 16), groups=16, bias=False)
        self.pointwise = nn.Conv2d(16, 16, 1, bias=False)
        self.norms = nn.ModuleList(nn.BatchNorm2d(maps, eps=1e-3) for maps in (8, 16, 16))
        self.dropouts = nn.ModuleList(nn.Dropout(dropout) for _ in range(2))
        self.dense = nn.Linear(16 * (samples // 32), 2)
        fans = [kernel * 9, channels * 10, 16 * 17, 32, self.dense.in_features + 2]
        weights = [self.temporal.weight, self.spatial.weight, self.depthwise.weight, self.pointwise.weight,
                   self.dense.weight]
        for weight, fan in zip(weights, fans):
            nn.init.uniform_(weight, -(6 / fan) ** 0.5, (6 / fan) ** 0.5)
        nn.init.zeros_(self.dense.bias)

    def forward(self, windows: torch.Tensor) -> torch.Tensor:
        maps = self.temporal(nn.functional.pad(windows[:, None], ((self.kernel - 1) // 2, self.kernel // 2)))
        maps = nn.functional.elu(self.norms[1](self.spatial(self.norms[0](maps))))
        maps = self.dropouts[0](nn.functional.avg_pool2d(maps, (1, 4)))
        maps = nn.functional.elu(self.norms[2](self.pointwise(self.depthwise(nn.functional.pad(maps, (7, 8))))))
        maps = self.dropouts[1](nn.functional.avg_pool2d(maps, (1, 8)))
        return self.dense(maps[:, :, 0].transpose(1, 2).flatten(1))

    def limit_norms(self) -> None:
        self.spatial.weight.data.renorm_(2, 0, 1.0)
        self.dense.weight.data.renorm_(2, 0, 0.25)


class FixedDropout(nn.Module):
    """Drops every third value, counted by window, time and map."""

    def forward(self, maps: torch.Tensor) -> torch.Tensor:
        windows, count, _, times = maps.shape
        kept = torch.arange(maps.numel()).reshape(windows, times, 1, count).transpose(1, 3) % 3 > 0
        return maps * kept * 1.5 if self.training else maps


def numbers() -> Iterator[float]:
    """From -1 to 1. The Java test makes the same, so that neither inputs nor weights need be stored."""
    state = 1
    while True:
        state = state * 48271 % 2147483647
        yield (state % 2001 - 1000) / 1000


def in_java_order(net: EegNet, gradients: bool) -> list[torch.Tensor]:
    """Views of the trainable numbers, with the outgoing map last."""
    first, second, third = net.norms
    parts = [net.temporal.weight, first.weight, first.bias, net.spatial.weight, second.weight, second.bias,
             net.depthwise.weight, net.pointwise.weight, third.weight, third.bias, net.dense.weight, net.dense.bias]
    values = [part.grad if gradients else part.data for part in parts]
    return [value.flatten(1).T if value.dim() == 4 else value for value in values]


def rounded(values: torch.Tensor) -> list[float]:
    return [float(f"{value:.6g}") for value in values.flatten().tolist()]


def log_odds(net: EegNet, windows: torch.Tensor) -> list[float]:
    logits = net.eval()(windows)
    return rounded(logits[:, 0] - logits[:, 1])


def case(channels: int, samples: int, kernel: int, amplitude: float) -> dict[str, Any]:
    source = numbers()

    def draw(*shape: int) -> torch.Tensor:
        return torch.tensor([next(source) for _ in range(torch.Size(shape).numel())]).reshape(shape)

    net = EegNet(channels, samples, kernel, 0)
    net.dropouts = nn.ModuleList([FixedDropout(), FixedDropout()])
    for part in in_java_order(net, False):
        part.copy_(0.5 * draw(*part.shape))
    for norm in net.norms:
        norm.running_mean.copy_(0.25 * draw(norm.num_features))
        norm.running_var.copy_(0.75 + 0.5 * draw(norm.num_features))
    windows = amplitude * (draw(WINDOWS, channels, samples) + 0.25)
    result: dict[str, Any] = {"channels": channels, "samples": samples, "kernel": kernel, "amplitude": amplitude,
                              "logOdds": log_odds(net, windows), "losses": []}
    adam = torch.optim.Adam(net.parameters(), lr=RATE, eps=1e-7)
    for step in range(STEPS):
        adam.zero_grad()
        loss = nn.functional.cross_entropy(net.train()(windows), torch.arange(WINDOWS) % 2)
        loss.backward()
        result["losses"] += rounded(loss)
        if step == 0:
            result["gradients"] = [rounded(part) for part in in_java_order(net, True)]
        adam.step()
        net.limit_norms()
    result["statistics"] = [rounded(part) for norm in net.norms for part in (norm.running_mean, norm.running_var)]
    result["trainedLogOdds"] = log_odds(net, windows)
    return result


if __name__ == "__main__":
    torch.set_default_dtype(torch.float64)
    # The second fits no block size, and is so faint that the first normalisation's gradient matters.
    cases = [case(6, 300, 64, 2), case(3, 71, 37, 0.05)]
    TARGET.parent.mkdir(parents=True, exist_ok=True)
    TARGET.write_text(json.dumps({"pytorch": torch.__version__, "cases": cases}, separators=(",", ":")) + "\n")
