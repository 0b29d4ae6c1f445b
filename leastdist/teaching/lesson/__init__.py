"""The guided lesson. A scene's name is its link, and must never change."""

from leastdist.teaching.lesson import algorithms, foundations, published

SCENES = {scene.name: scene for scene in (*foundations.SCENES, *algorithms.SCENES, *published.SCENES)}
