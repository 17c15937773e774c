from tests.routes.api_table import ApiRoute

ROUTES = [ApiRoute("folga_api:public_totals", None), ApiRoute("folga_api:public_totals_csv", None)]
