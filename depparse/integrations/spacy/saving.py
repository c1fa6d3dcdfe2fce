"""What the tokenizer and the component share: content that spaCy can save and restore."""

from abc import ABC, abstractmethod
from io import BytesIO
from pathlib import Path
from typing import Any, Generic, Self, TypeVar

from depparse.base.stored import State
from depparse.pipeline.pipeline import Pipeline
from depparse.store.archive import archive_bytes, reporting_damage, state_in
from depparse.store.migrations import migrated

Content = TypeVar("Content")


class FromModel(ABC, Generic[Content]):
    """The model that its config names is opened only at first use. A saved pipeline is first built
    from its config, whose files may be gone, and is then given what was saved."""

    def __init__(self, vocab: Any, model: str | None, overrides: str | None) -> None:
        self.vocab, self.model_name, self.overrides = vocab, model or "en", overrides
        self._content: Content | None = None

    @property
    def content(self) -> Content:
        if self._content is None:
            self.use(Pipeline.load(self.model_name).with_overrides(self.overrides))
        assert self._content is not None
        return self._content

    @abstractmethod
    def use(self, pipeline: Pipeline) -> None:
        """Take its content from a model."""

    @abstractmethod
    def state(self) -> State: ...

    @abstractmethod
    def restore(self, state: State) -> None: ...

    def to_bytes(self, **_: Any) -> bytes:
        return archive_bytes(self.state())

    def from_bytes(self, data: bytes, name: str = "<bytes>", **_: Any) -> Self:
        state = state_in(BytesIO(data), name)
        with reporting_damage(name):
            self.restore(migrated(state))
        return self

    def to_disk(self, path: str | Path, **_: Any) -> None:
        Path(path).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, **_: Any) -> Self:
        return self.from_bytes(Path(path).read_bytes(), str(path))

    def __reduce__(self) -> tuple[Any, ...]:
        own = {name: value for name, value in vars(self).items() if name != "_content"}
        return type(self), (self.vocab, None, None), (own, self.state())

    def __setstate__(self, pickled: tuple[dict[str, Any], State]) -> None:
        vars(self).update(pickled[0])
        self.restore(pickled[1])
