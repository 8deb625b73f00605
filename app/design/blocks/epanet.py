"""A block's .inp file."""

from fastapi import Response

from app.base.voice import Voice
from app.engine import BlockSolution
from app.parts.block.epanet import block_names, block_places
from app.parts.block.to_engine import on_the_map
from app.parts.ground.specs import SurveySpec
from app.parts.lateral.epanet import inp_answer


def of_block(solution: BlockSolution, survey: SurveySpec | None, voice: Voice) -> Response:
    places = on_the_map(survey, block_places(solution.layout))
    return inp_answer(solution, block_names(solution.layout), places, "block", voice)
