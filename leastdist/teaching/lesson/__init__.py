"""The guided lesson. A scene's name is its link, and must never change."""

from leastdist.teaching.lesson import algorithms, foundations, inequalities, published

SCENES = {
    scene.name: scene for part in (foundations, algorithms, inequalities, published) for scene in part.SCENES
}
