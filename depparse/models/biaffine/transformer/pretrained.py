"""Loading an encoder with the Transformers library.

Only safetensors are read, no code from the hub runs, and nothing is sent to it but downloads.
"""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import torch
import transformers
from transformers.utils import logging as transformers_logging

from depparse.base.errors import DepparseError, OptionError, UnsupportedError
from depparse.base.progress import log, watched
from depparse.base.stored import require
from depparse.models.biaffine.options import DEFAULT_LAYERS, MAX_LAYERS
from depparse.models.biaffine.transformer.quantized import QuantizedLinear

# Settings that say where code or weights come from, and not what the network is.
_NOT_ARCHITECTURE = (
    "auto_map",
    "attn_implementation",
    "quantization_config",
    "fusion_config",
    "transformers_weights",
    "dtype",
)
_LONGEST_WINDOW = 512


class PretrainedEncoder(NamedTuple):
    name: str
    revision: str
    network: Any  # a `transformers.PreTrainedModel`
    tokenizer_json: str
    window: int


@contextmanager
def _quietly(download_bars: bool = False) -> Iterator[None]:
    """Transformers would list each weight of the layers that are left out."""
    level = transformers_logging.get_verbosity()
    had_bars = transformers_logging.is_progress_bar_enabled()
    transformers_logging.set_verbosity_error()
    if not download_bars:
        transformers_logging.disable_progress_bar()
    try:
        yield
    finally:
        transformers_logging.set_verbosity(level)
        if had_bars:
            transformers_logging.enable_progress_bar()


def _is_encoder(config: Any) -> bool:
    return type(config) in transformers.MODEL_FOR_MASKED_LM_MAPPING and not getattr(
        config, "is_encoder_decoder", False
    )


def _digest(folder: Path) -> str:
    """A folder has no commit, so its weights stand for its revision."""
    digest = hashlib.sha256()
    for path in sorted(folder.glob("*.safetensors")):
        with path.open("rb") as file:
            hashlib.file_digest(file, lambda: digest)
    return f"sha256:{digest.hexdigest()}"


def _keep_lowest(config: Any, layers: int) -> None:
    if layer_types := getattr(config, "layer_types", None):
        config.layer_types = layer_types[:layers]
    config.num_hidden_layers = layers


def _network(source: str | None, config: Any, **options: Any) -> Any:
    # By default, Transformers would fetch kernels from the hub and run them.
    options |= {"use_kernels": False, "trust_remote_code": False}
    network, report = transformers.MODEL_MAPPING[type(config)].from_pretrained(
        source, config=config, dtype=torch.float32, output_loading_info=True, **options
    )
    if hasattr(network, "pooler"):
        network.pooler = None
    # Transformers would fill these at random.
    missing = sorted(key for key in report["missing_keys"] if not key.startswith("pooler."))
    require(not missing, f"the weights lack {missing and missing[0]}")
    return network


def load_pretrained(source: str, layers: int | None) -> PretrainedEncoder:
    """The lowest `layers` of an encoder, by its name on the Hugging Face hub or its folder."""
    log.info("loading the encoder %s", source)
    try:
        with _quietly(download_bars=watched()):
            return _load(source, layers)
    except UnsupportedError as error:
        raise UnsupportedError(error.message, source) from error
    except DepparseError:
        raise
    except Exception as error:  # each library under Transformers has errors of its own
        reason = " ".join(str(error).partition("\n")[0].split()).rstrip(".")
        advice = "--encoder takes a Hugging Face model with safetensors weights, or its folder"
        raise DepparseError(f"cannot load the encoder ({reason}); {advice}", source) from error


def _config(settings: dict[str, Any]) -> Any:
    if (architecture := settings.get("model_type")) not in transformers.CONFIG_MAPPING:
        problem = f"Transformers {transformers.__version__} has no architecture {architecture!r}"
        advice = "upgrade it if that is a new one; a model's own code is never run"
        raise UnsupportedError(f"cannot load the encoder, as {problem}; {advice}")
    return transformers.AutoConfig.for_model(**_architecture(settings))


def _tokenizer_json(source: str) -> str:
    problem = "its tokenizer is written in Python, so a model file cannot hold it"
    slow = DepparseError(f"{problem}; give an encoder that has a fast tokenizer", source)
    try:
        tokenizer = transformers.AutoTokenizer.from_pretrained(source, trust_remote_code=False)
    except ImportError as error:  # of a package such as fugashi, which only such tokenizers use
        raise slow from error
    if not hasattr(tokenizer, "backend_tokenizer"):
        raise slow
    # Where it finds no vocabulary, Transformers makes one of special tokens alone.
    require(len(tokenizer) > len(tokenizer.all_special_tokens), "its tokenizer is missing")
    return str(tokenizer.backend_tokenizer.to_str())


def _load(source: str, layers: int | None) -> PretrainedEncoder:
    folder, config_file = Path(source), Path(transformers.utils.cached_file(source, "config.json"))
    config = _config(json.loads(config_file.read_bytes()))
    if not _is_encoder(config):
        message = f"a {config.model_type} model is not an encoder; give one like BERT or XLM-R"
        raise DepparseError(message, source)
    if getattr(config, "default_language", "") is None:
        problem = "this encoder has an adapter for each language, and none is chosen"
        advice = "copy it to a folder, and set default_language in its config.json"
        raise DepparseError(f"{problem}; {advice}", source)
    if layers and layers > config.num_hidden_layers:
        raise OptionError(f"--layers cannot be {layers}; {source} has {config.num_hidden_layers}")
    _keep_lowest(config, layers or min(config.num_hidden_layers, DEFAULT_LAYERS))
    tokenizer_json = _tokenizer_json(source)
    if folder.is_dir():
        name, revision = folder.resolve().name, _digest(folder)
    else:
        # The hub's cache names each snapshot's folder by its commit.
        name, revision = source, config_file.parent.name
    # At the revision "main", Transformers asks the hub to convert weights that are not safetensors.
    network = _network(source, config, use_safetensors=True, revision=revision)
    # The RoBERTa family numbers positions from 2.
    window = min(config.max_position_embeddings - 2, _LONGEST_WINDOW)
    return PretrainedEncoder(name, revision, network, tokenizer_json, window)


def _architecture(settings: dict[str, Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in settings.items()
        if not key.startswith("_") and key not in _NOT_ARCHITECTURE
    }


def config_json(network: Any) -> str:
    return json.dumps(_architecture(network.config.to_dict()), sort_keys=True)


def rebuilt(
    config_text: str,
    weights: dict[str, torch.Tensor],
    quantized: dict[str, QuantizedLinear],
    embedding_size: int,
) -> Any:
    """The network that `config_json` described, with no use of the hub.

    `weights` lack the `quantized` layers, and the subword embeddings, which `Encoder` keeps.
    """
    with _quietly():
        try:
            config = _config(json.loads(config_text))
            require(_is_encoder(config), "the encoder is of no known architecture")
            require(config.num_hidden_layers <= MAX_LAYERS, "the encoder has too many layers")
            # The smallest table that Transformers accepts stands in for the embeddings.
            config.vocab_size = (config.pad_token_id or 0) + 1
            with torch.device("meta"):
                outline = transformers.MODEL_MAPPING[type(config)](config)
            table = outline.get_input_embeddings().weight
            name = next(name for name, each in outline.named_parameters() if each is table)
            stand_ins = {name: torch.zeros(config.vocab_size, embedding_size)}
            for name, layer in quantized.items():
                replaced = outline.get_submodule(name)
                require(replaced.weight.shape == layer.matrix.values.shape, f"{name} is misshapen")
                for key, each in replaced.named_parameters(name):
                    stand_ins[key] = torch.empty(each.shape)
            network = _network(None, config, state_dict=weights | stand_ins)
            for name, layer in quantized.items():
                network.set_submodule(name, layer)
            return network
        except UnsupportedError:
            raise
        except Exception as error:
            raise ValueError(f"the encoder does not load: {error}") from error
