from rss_exact.derive import *


@claim("logistic-loss", "The loss function of the logistic law")
def loss():
    return calc(Integral(1 / (1 + exp(u)), (u, x, oo))).eq(log(1 + exp(-x))).qed()


evaluator("logistic_loss", loss)
