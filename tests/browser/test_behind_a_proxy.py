from playwright.sync_api import expect

from tests.harness import station
from tests.nginx import proxy
from tests.server import Server


def test_the_page_warns_while_open_and_works_under_a_sub_path(page, tmp_path):
    page.refusals = [401]
    with Server(tmp_path, root_path="/chargeslot") as server, proxy(server) as outside:
        server.http.put("/stations/s?wait=60", json=station())
        page.goto(server.url)
        expect(page.get_by_text("This service has no keys")).to_be_visible()

        key = server.create_key("operator")
        page.goto(f"{outside.base_url}/chargeslot")
        page.get_by_label("API key").fill(key)
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_role("region", name="The day")).to_be_visible()
        expect(page.get_by_text("This service has no keys")).to_have_count(0)

        page.get_by_role("link", name="API").click()
        page.get_by_text("/health", exact=True).click()
        page.get_by_role("button", name="Try it out").click()
        with page.expect_response("**/health") as sent:
            page.get_by_role("button", name="Execute").click()
        assert (sent.value.url, sent.value.status) == (f"{outside.base_url}/chargeslot/health", 200)
        page.goto("about:blank")
