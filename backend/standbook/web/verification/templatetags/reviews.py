from django import template

from standbook.web.verification.services.plan.wording import effect_in_words
from standbook.web.verification.services.publishing import in_public

register = template.Library()
register.filter(effect_in_words)
register.filter(in_public)
