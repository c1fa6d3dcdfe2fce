"""Fine-tune the teacher on both treebanks. An interrupted run goes on from its last epoch."""

import json
import sys
from collections.abc import Iterator, Sequence
from random import Random

import numpy as np
import safetensors.torch
import torch
from tokenizers import Tokenizer
from torch import Tensor
from torch.nn import functional

import depparse
from depparse.base.memo import Memo
from depparse.chart import projective
from depparse.corpus.files.destination import open_output
from depparse.corpus.sentence import Sentence, batched_by_words
from depparse.models.graph_based.inventory import TAG_COLUMNS, ClassInventory, class_names
from scripts.recipes.english import sources
from scripts.recipes.english.restyling import restyled
from scripts.recipes.english.teacher_network import Inputs, TeacherNetwork

EWT, GUM = range(2)
EPOCHS, BATCH_WORDS, WARM_UP = 9, 900, 0.04
ENCODER_RATE, LEARNING_RATE = 3e-4, 1.5e-3
MASKED, LABEL_SMOOTHING = 0.06, 0.03
LOWER_CASED, UPPER_CASED = 0.03, 0.01
MAX_PIECES = 6  # of a word
WEIGHTS = sources.FOLDER / "teacher.pt"
_CHECKPOINT = sources.FOLDER / "teacher.checkpoint"
_PLAIN = str.maketrans("“”‘’", "\"\"''")


def _case_of(form: str) -> int:
    if form == form.lower():
        return 1
    return 2 if form[1:] == form[1:].lower() else 3 if form.isupper() else 4


def _padded(rows: Sequence[Sequence[int]], filler: int) -> Tensor:
    table = np.full((len(rows), max(map(len, rows))), filler)
    for cells, row in zip(table, rows, strict=True):
        cells[: len(row)] = row
    return torch.from_numpy(table)


def _lower_precision() -> torch.autocast:
    return torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported())


class Teacher:
    def __init__(self) -> None:
        self.corpora = [sources.treebank(name, "train") for name in sources.TREEBANKS]
        self.inventory = ClassInventory.of(self.corpora[EWT] + self.corpora[GUM], None)
        settings = json.loads(sources.minilm("tokenizer.json")) | {"padding": None}
        self.tokenizer = Tokenizer.from_str(json.dumps(settings))
        self.pieces = Memo(self._pieces)
        pretrained = safetensors.torch.load(sources.minilm("model.safetensors"))
        sizes = self.inventory.tag_count, len(self.inventory.classes["deprel"])
        self.network = TeacherNetwork(pretrained, *sizes)

    @classmethod
    def trained(cls) -> "Teacher":
        teacher = cls()
        teacher.network.load_state_dict(torch.load(WEIGHTS))
        return teacher

    def _pieces(self, form: str) -> list[int]:
        ids = self.tokenizer.encode(form.translate(_PLAIN), add_special_tokens=False).ids
        ids = ids or [self.tokenizer.token_to_id("[UNK]")]
        return ids if len(ids) <= MAX_PIECES else ids[: MAX_PIECES - 2] + ids[-2:]

    def _inputs(self, batch: list[list[str]], treebanks: list[int]) -> Inputs:
        first, last = map(self.tokenizer.token_to_id, ("[CLS]", "[SEP]"))
        pieces, cases, owners = [], [], []
        for forms in batch:
            owner = [word for word, form in enumerate(forms) for _ in self.pieces[form]]
            pieces.append([first, *(piece for form in forms for piece in self.pieces[form]), last])
            cases.append([0, *(_case_of(forms[word]) for word in owner), 0])
            owners.append([-1, *owner, -1])
        lengths = torch.tensor(list(map(len, batch)))
        members = _padded(owners, -1)[:, None] == torch.arange(int(lengths.max()))[:, None]
        pooling = members / members.sum(2, keepdim=True).clamp(min=1)
        return Inputs(
            _padded(pieces, 0), _padded(cases, 0), pooling, lengths, torch.tensor(treebanks)
        )

    def loss(self, batch: list[Sentence], treebanks: list[int]) -> Tensor:
        inputs = self._inputs([sentence.forms for sentence in batch], treebanks)
        hidden = (torch.rand(inputs.pieces.shape) < MASKED) & (inputs.cases > 0)
        inputs.pieces[hidden] = self.tokenizer.token_to_id("[MASK]")
        heads = _padded([[(word.head or word.id) - 1 for word in each] for each in batch], -1)
        with _lower_precision():
            tags, arcs, vectors = self.network(inputs)
            labels = self.network.labels(vectors, heads.clamp(min=0))

        def entropy(logits: Tensor, gold: Tensor, smoothing: float = 0.0) -> Tensor:
            return functional.cross_entropy(
                logits.flatten(0, 1),
                gold.flatten(),
                ignore_index=-1,
                reduction="sum",
                label_smoothing=smoothing,
            )

        def classes(column: str) -> Tensor:
            encode = self.inventory.classes[column].encode
            return _padded([encode(class_names(each, column)).tolist() for each in batch], -1)

        total = entropy(arcs, heads) + entropy(labels, classes("deprel"), LABEL_SMOOTHING)
        for column in TAG_COLUMNS:
            total += (
                entropy(tags[..., self.inventory.spans[column]], classes(column), LABEL_SMOOTHING)
                / 2
            )
        return total / BATCH_WORDS

    def label(self, sentences: Sequence[Sentence], treebank: int) -> None:
        """Fill in tags and trees by a treebank's conventions."""
        self.network.eval()
        by_size = sorted(sentences, key=lambda each: sum(len(self.pieces[f]) for f in each.forms))
        for batch in batched_by_words(by_size, 1_500):
            with torch.inference_mode(), _lower_precision():
                self._label(batch, treebank)

    def _label(self, batch: list[Sentence], treebank: int) -> None:
        inputs = self._inputs([sentence.forms for sentence in batch], [treebank] * len(batch))
        tags, arcs, vectors = self.network(inputs)
        place, lengths = torch.arange(arcs.shape[1]), inputs.lengths.numpy()
        present = place < inputs.lengths[:, None]
        arcs = arcs.log_softmax(2).transpose(1, 2)[present[:, None] & present[..., None]].numpy()
        heads = projective.best_heads(np.stack([arcs, np.zeros_like(arcs)]), lengths)
        places = torch.zeros(present.shape, dtype=torch.int64)
        places[present] = torch.from_numpy(heads - 1).clamp(min=0)
        labels = self.network.labels(vectors, places)[present].numpy()
        columns = self.inventory.best_tags(tags[present].numpy())
        columns |= {"head": heads.tolist(), "deprel": self.inventory.best_labels(labels, heads)}
        for sentence, end in zip(batch, lengths.cumsum(), strict=True):
            for name, cells in columns.items():
                sentence.column(name)[:] = cells[end - len(sentence) : end]


def _batches(teacher: Teacher, random: Random) -> Iterator[tuple[list[Sentence], list[int]]]:
    """One epoch, in batches of like length."""
    treebank_of, sentences = {}, []
    for treebank, corpus in enumerate(teacher.corpora):
        for sentence in corpus:
            sentence, draw = restyled(sentence, random), random.random()
            if draw < LOWER_CASED + UPPER_CASED:
                sentence = sentence.copy()
                recase = str.lower if draw < LOWER_CASED else str.upper
                sentence.forms = list(map(recase, sentence.forms))
            treebank_of[id(sentence)] = treebank
            sentences.append(sentence)
    sentences.sort(
        key=lambda each: sum(len(teacher.pieces[f]) for f in each.forms) * random.uniform(1, 1.15)
    )
    batches = list(batched_by_words(sentences, BATCH_WORDS))
    random.shuffle(batches)
    return ((batch, [treebank_of[id(each)] for each in batch]) for batch in batches)


def dev_scores(teacher: Teacher) -> str:
    figures = []
    for treebank, name in enumerate(sources.TREEBANKS):
        gold = sources.treebank(name, "dev")
        parsed = [sentence.without_annotation() for sentence in gold]
        teacher.label(parsed, treebank)
        metrics = depparse.evaluate(gold, parsed)["metrics"]
        figures += [f"{name} {metric} {metrics[metric]['f1']:.2f}" for metric in ("UPOS", "LAS")]
    return "  ".join(figures)


def main() -> None:
    torch.manual_seed(0)
    teacher = Teacher()
    network, done = teacher.network, 0
    encoder = list(network.encoder.parameters())
    rest = [each for name, each in network.named_parameters() if not name.startswith("encoder")]
    groups = [{"params": encoder, "peak": ENCODER_RATE}, {"params": rest, "peak": LEARNING_RATE}]
    optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.02, fused=True)
    if _CHECKPOINT.exists():
        done, weights, moments = torch.load(_CHECKPOINT)
        network.load_state_dict(weights)
        optimizer.load_state_dict(moments)
    for epoch in range(done, EPOCHS):
        torch.manual_seed(epoch)
        network.train()
        batches = list(_batches(teacher, Random(epoch)))
        for number, batch in enumerate(batches, 1):
            progress = (epoch + number / len(batches)) / EPOCHS
            for group in optimizer.param_groups:
                group["lr"] = group["peak"] * min(progress / WARM_UP, 1 - progress)
            teacher.loss(*batch).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0, foreach=True)
            optimizer.step()
            optimizer.zero_grad()
        with open_output(_CHECKPOINT) as file:
            torch.save((epoch + 1, network.state_dict(), optimizer.state_dict()), file)
        print(f"epoch {epoch + 1}/{EPOCHS}  dev: {dev_scores(teacher)}", file=sys.stderr)
    with open_output(WEIGHTS) as file:
        torch.save(network.state_dict(), file)
    _CHECKPOINT.unlink()


if __name__ == "__main__":
    main()
