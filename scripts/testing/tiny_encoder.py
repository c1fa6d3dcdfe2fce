"""A tiny encoder with random weights, saved as Transformers saves one, for tests and fixtures."""

import string
from collections import Counter
from pathlib import Path

import torch
import transformers
from tokenizers import Tokenizer, models, pre_tokenizers, processors

import depparse

SAMPLE = Path(__file__).parents[2] / "data" / "sample-train.conllu"
WINDOW = 30
_SPECIAL = {"cls_token": "[CLS]", "pad_token": "[PAD]", "sep_token": "[SEP]", "unk_token": "[UNK]"}


def _subwords() -> Tokenizer:
    """The sample's words that occur twice or more, and single characters to spell the rest."""
    counts = Counter(form for sentence in depparse.read(SAMPLE) for form in sentence.forms)
    characters = string.ascii_letters + string.digits + string.punctuation
    names = [*_SPECIAL.values(), *characters, *(f"##{each}" for each in characters)]
    names += sorted(form for form, count in counts.items() if count > 1 and form not in names)
    ids = {name: number for number, name in enumerate(names)}
    tokenizer = Tokenizer(models.WordPiece(ids, unk_token="[UNK]"))
    tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    tokenizer.post_processor = processors.BertProcessing(("[SEP]", 2), ("[CLS]", 0))
    return tokenizer


def write_tiny_encoder(folder: Path, architecture: str = "xlm-roberta") -> Path:
    subwords = _subwords()
    config = transformers.AutoConfig.for_model(
        architecture,
        vocab_size=subwords.get_vocab_size(),
        hidden_size=64,
        intermediate_size=64,
        num_hidden_layers=2,
        num_attention_heads=2,
        max_position_embeddings=WINDOW + 2,
        pad_token_id=1,
    )
    torch.manual_seed(0)
    transformers.AutoModel.from_config(config).save_pretrained(folder)
    wrapped = transformers.PreTrainedTokenizerFast(tokenizer_object=subwords, **_SPECIAL)
    wrapped.save_pretrained(folder)
    return folder
