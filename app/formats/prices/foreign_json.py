"""The base for JSON that others define."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError

from app.domain.errors import InvalidInput
from app.formats.reading import refuse_by_row
from app.formats.tables.table import GAP


class Foreign(BaseModel):
    """Unlike our own objects, it may hold fields that we do not know."""

    model_config = ConfigDict(allow_inf_nan=False)

    @classmethod
    def parse(cls, document: Any) -> Self:
        try:
            return cls.model_validate(document)
        except ValidationError as error:
            refuse_by_row(InvalidInput.from_pydantic(error.errors()).flaws)
            raise


def _gap_as_none(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    return None if isinstance(value, str) and value.strip().lower() in GAP else value


Amount = Annotated[float | None, BeforeValidator(_gap_as_none)]
