"""The editions under their other public names."""

from fepost.rules.s35.editions import EDITIONS, Edition

PROFILES, Profile = EDITIONS, Edition
